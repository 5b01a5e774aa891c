// The rounds of the average node, from nodes.sweep.
const {groups, line, number} = study;
const all = study.records('nodes');
const nodes = (r) => r.graph.nodes;
const average = (r) => r.per_node.decided.mean;
const most = Math.max(...all.map(nodes));
const largest = groups(all.filter((r) => nodes(r) === most), (r) => r.algorithm)
                    .map(([, [record]]) => record);

const page = study.section('10. The average node');
page.claim(`The paper bounds the rounds of the slowest node. It makes no claim
    about the others, which may know their outputs much sooner.`);
page.note(`A node decides in the round from which it knows whether it is in the
    set. The node-averaged rounds are the mean of that over all nodes. Each
    point is one run on a torus, with k = 2.`);

page.chart({
  title: 'Node-averaged rounds',
  x: 'nodes n',
  y: 'rounds',
  lines: groups(all, (r) => r.algorithm)
             .map(([name, records]) => line(name, records, nodes, average))
});

// The record has the round of each halving. A logarithmic axis has no round 0.
function decay(record) {
  const halvings = record.halving_rounds.map(
      (round, i) => ({round, left: Math.floor(nodes(record) / 2 ** (i + 1))}));
  const points = groups(halvings, ({round}) => round)
                     .map(([, same]) => same.at(-1))
                     .filter(({round}) => round > 0);
  return line(record.algorithm, points, ({round}) => round, ({left}) => left);
}
page.chart({
  title: 'The decay of the undecided nodes',
  subtitle: `n = ${number(most)}`,
  x: 'round',
  y: 'undecided nodes, at most',
  lines: largest.map(decay)
});

page.table(
    ['algorithm', 'node-averaged rounds', 'median', '99% of the nodes', 'rounds'],
    largest.map(
        (r) =>
            [r.algorithm,
             ...[average(r), r.per_node.decided.median, r.per_node.decided.p99,
                 r.rounds].map(number)]));

const share = (r) => average(r) / r.rounds;
const ranked = [...largest].sort((a, b) => share(a) - share(b));
const percent = (r) => `${number(100 * share(r))}% for ${r.algorithm}`;
page.conclude(`At ${number(most)} nodes, the average node needs a share of the
    run's rounds that ranges from ${percent(ranked[0])} to
    ${percent(ranked.at(-1))}.`);
