// Shattering, from steps.sweep, components.sweep and balls.sweep.
const {groups, line, median, number, range, select} = study;
const nodes = (r) => r.graph.nodes;
const degree = (r) => r.graph.max_degree;
const steps = (r) => r.parameters['pre-steps'];
const rounds = (r) => r.rounds;

const page = study.section('6. Shattering');
page.claim(`After Θ(c log Δ) steps a node is undecided with probability at
    most Δ^−c (Lemma 7.1). The undecided nodes then form components of O(tΔ⁴)
    nodes, where t = log n / log Δ, and fewer than t of one component are far
    apart from each other (Lemma 7.3). Post-shattering groups them into a ball
    around each such node.`);
page.note(`The lemmas name no constants. The dashes take 2c log₂ Δ steps for
    the first, and 1 for the constant of the second, so a point above them
    shows too few steps, and does not refute a lemma. Undecided components
    that touch through the paths to their balls are solved as one, so that one
    can have more balls than the largest has nodes. The rounds hold with high
    probability, so no run declares a bound.`);

const [, stepped] = groups(study.records('steps'), nodes).at(-1);
const share = (r) => r.result.left_nodes / nodes(r);
const desire = stepped.filter((r) => r.algorithm === 'shattering-mis');
page.chart({
  title: 'The share of nodes left',
  subtitle: stepped[0].graph.source,
  x: 'steps',
  y: 'share',
  linear: 'x',
  lines: [
    line('shattering-mis', desire, steps, share),
    line(
        'power-mis', stepped.filter((r) => r.algorithm === 'power-mis'), steps,
        share),
    line(
        'Δ^−c', desire, steps, (r) => 2 ** (-steps(r) / 2),
        {color: 7, dashed: true})
  ]
});

const all = study.records('components');
const ways = [
  ['one-phase', 16, 'one phase of 16 steps'],
  ['two-phase', 8, 'two phases of 8'], ['one-phase', 8, 'one phase of 8']
].map(([approach, count, name]) => ({
        name,
        records: all.filter(
            (r) => r.parameters.approach === approach && steps(r) === count)
      }));
const t = (r) => Math.log(nodes(r)) / Math.log(degree(r));
const component = (r) => r.result.largest_left_component;
const balls = (r) => r.result.most_component_balls;
for (const [title, y, value, limits] of [
         [
           'The largest component left', 'nodes', component,
           [['tΔ⁴', (r) => t(r) * degree(r) ** 4]]
         ],
         ['The most balls in one component', 'balls', balls, [['t', t]]],
         ['One phase against two', 'rounds', rounds, []]]) {
  page.chart({
    title,
    subtitle: 'shattering-mis on random 4-regular graphs',
    x: 'n',
    y,
    lines: [
      ...ways.map(({name, records}) => line(name, records, nodes, value)),
      ...limits.map(
          ([name, limit]) =>
              line(name, all, nodes, limit, {color: 7, dashed: true}))
    ]
  });
}

const shares = groups(desire, steps)
                   .map(([at, same]) => [at, median(same, share)])
                   .filter(([, left]) => left > 0);
const halving = (shares.at(-1)[0] - shares[0][0]) /
    Math.log2(shares[0][1] / shares.at(-1)[1]);
const [n, [largest]] = groups(all, nodes).at(-1);
const atLargest =
    ways.map(({records}) => records.filter((r) => nodes(r) === n));
page.table(
    [`n = ${number(n)}`, 'largest component', 'most balls in one', 'rounds'], [
      ...ways.map(
          ({name}, i) =>
              [name,
               ...[component, balls, rounds].map(
                   (value) => range(atLargest[i], value))]),
      [
        'the lemma', number(t(largest) * degree(largest) ** 4),
        number(t(largest)), ''
      ]
    ]);

page.note(`Post-shattering first tries to solve each component as one cluster,
    which is our shortcut. Only a very wide component gets to the paper's way,
    in which the balls act as the nodes of a graph that is decomposed into
    clusters of a few colours. Below, power-mis --pre-steps 0 leaves every
    node to post-shattering, and --short-radius 0 switches the shortcut off.
    Active rounds are those in which a message is sent.`);
const unshattered = study.records('balls');
const forced = select(unshattered, {'short-radius': 0});
const withShortcut = select(unshattered, {'short-radius': null});
const caseOf = (r) => `${r.graph.source}, k = ${r.parameters.k}`;
page.table(
    [
      'graph', 'rounds with the shortcut', 'rounds without',
      'active rounds without', 'balls', 'colours', 'clusters'
    ],
    groups(forced, caseOf).map(([name, own]) => {
      const short = withShortcut.filter((r) => caseOf(r) === name);
      const figures = [
        rounds, (r) => r.active_rounds, (r) => r.result.balls,
        (r) => r.result.colors, (r) => r.result.clusters
      ];
      return [
        name, range(short, rounds), ...figures.map((value) => range(own, value))
      ];
    }));
const decomposed = forced.filter((r) => r.result.colors > 0);

const [one, two, half] = atLargest;
const mostBalls = (records) => Math.max(...records.map(balls));
const verdict = (records) =>
    mostBalls(records) < t(largest) ? 'keep to the lemma' : 'are too few';
page.conclude(`The share that is left halves every ${number(halving)} steps.
    At n = ${number(n)}, one phase of 16 steps takes a median of
    ${number(median(one, rounds))} rounds and two phases of 8 take
    ${number(median(two, rounds))}; they leave up to ${mostBalls(one)} and
    ${mostBalls(two)} balls in a component, and 8 steps alone up to
    ${mostBalls(half)}, against t = ${number(t(largest))}. So 16 steps
    ${verdict([...one, ...two])}, and 8 ${verdict(half)}. The ball graph was
    decomposed in ${decomposed.length} of the ${forced.length} runs without
    the shortcut, which take ${range(forced, rounds)} rounds.`);
