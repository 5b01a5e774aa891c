// Sparsification, from sparsify.sweep.
const {groups, line, number, range} = study;
const all = study.records('sparsify');
const nodes = (r) => r.graph.nodes;
const kindOf = (r) =>
    r.parameters.randomized ? 'randomized' : r.parameters.constants;
const KINDS = ['tight', 'paper', 'randomized'];
const of = (records, kind) => records.filter((r) => kindOf(r) === kind);

const page = study.section('7. Sparsification');
page.claim(`Sampling in stages picks a set Q that is sparse, yet near every
    node. Each stage halves the bound on the active degree, which is the most
    neighbours of one node that are still undecided (Lemmas 5.4 and 5.5). In
    the end no node has more than a cap of 72 log n neighbours in Q, its
    Q-degree (Lemma 3.1).`);
page.note(`"tight" and "paper" are deterministic, with our constants and the
    paper's. "randomized" samples with the paper's, over ten seeds. k is 1.
    The deterministic runs agree on their seeds along a spanning tree, so
    their rounds depend on the diameter, and their bound allows for a tree of
    depth n.`);

// One item for each stage of each record, the start included.
const stagesOf = (records) => records.flatMap(
    (r) => Object.keys(r.result)
               .filter((key) => key.startsWith('active_degree_1_'))
               .map((key) => ({
                      stage: Number(key.split('_').at(-1)),
                      degree: r.result[key],
                      bound: r.result[key.replace('degree', 'bound')]
                    })));
const [n, largest] = groups(all, nodes).at(-1);
const stage = (item) => item.stage;
page.chart({
  title: 'The active degree, stage by stage',
  subtitle: largest[0].graph.source,
  x: 'stages done',
  y: 'active degree',
  linear: 'x',
  lines: [
    ...KINDS.map(
        (kind) => line(
            kind, stagesOf(of(largest, kind)), stage, (item) => item.degree)),
    line(
        'bound', stagesOf(largest), stage, (item) => item.bound,
        {color: 7, dashed: true})
  ]
});

const degree = (r) => r.result.max_q_degree;
const cap = (r) => r.guarantee.max_q_degree;
page.chart({
  title: 'The final Q-degree against the cap',
  subtitle: 'R-MAT graphs',
  x: 'n',
  y: 'Q-degree',
  lines: [
    ...KINDS.map((kind) => line(kind, of(all, kind), nodes, degree)),
    line('tight cap', of(all, 'tight'), nodes, cap, {color: 0, dashed: true}),
    line('paper cap', of(all, 'paper'), nodes, cap, {color: 1, dashed: true})
  ]
});
const boundOf = (r) =>
    r.rounds_bound === null ? 'none' : number(r.rounds_bound);
page.table(
    [
      largest[0].graph.source, 'stages', 'size of Q', 'Q-degree', 'cap',
      'rounds as run', 'rounds guaranteed'
    ],
    KINDS.map(
        (kind) =>
            [kind,
             ...[(r) => r.result.stages, (r) => r.result.size, degree, cap,
                 (r) => r.rounds]
                 .map((value) => range(of(largest, kind), value)),
             boundOf(of(largest, kind)[0])]));

const done = stagesOf(all).filter((item) => item.stage > 0);
const outcomes = KINDS.map(
    (kind) => `${range(of(largest, kind), degree)} of
    ${range(of(largest, kind), cap)} (${kind})`);
page.conclude(`The active degree kept to its bound in
    ${done.filter((item) => item.degree <= item.bound).length} of
    ${done.length} stages. At n = ${number(n)} and Δ =
    ${number(largest[0].graph.max_degree)}, the first stage leaves it at
    ${range(stagesOf(largest).filter((item) => item.stage === 1), (item) => item.degree)},
    and the Q-degree ends at ${outcomes.join(', ')}.`);
