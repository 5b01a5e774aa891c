// The rounds of Theorem 1.2 and Corollary 1.3, from size.sweep, degree.sweep
// and beta.sweep.
const {groups, line, median, number, range, select} = study;
const rounds = (r) => r.rounds;
const THEOREM = {
  algorithm: 'power-mis',
  'pre-steps': null
};
const CUT_SHORT = {
  algorithm: 'power-mis',
  'pre-steps': 12
};
const LUBY = {
  algorithm: 'luby'
};

const page = study.section('3. Theorem 1.2 and Corollary 1.3: rounds');
page.claim(`power-mis finds an MIS of G^k in Õ(k² log Δ log log n + k⁴ log⁵
    log n) rounds, where Luby's algorithm takes O(k log n). beta-ruling allows
    domination kβ, which turns log Δ into about β (log Δ)^(1/(β−1)).`);
page.note(`These bounds hold with high probability, so nothing is guaranteed,
    and all lines are as run. power-mis first takes random steps, called
    pre-shattering. Then post-shattering solves the nodes that are left. By
    default the steps go on for as long as the start of post-shattering would
    take, so at these sizes they leave no node, and power-mis does just what
    the earlier beeping-mis does. To show the cost of post-shattering, one
    line stops after 12 steps.`);

// Draws the two against x. Returns the ratio of their rounds at each x.
function race(records, title, axis, x) {
  page.chart({
    title,
    subtitle: 'k = 2',
    x: axis,
    y: 'rounds',
    lines: [
      line('power-mis (new)', select(records, THEOREM), x, rounds),
      line('luby', select(records, LUBY), x, rounds),
      line('power-mis --pre-steps 12', select(records, CUT_SHORT), x, rounds)
    ]
  });
  return groups(records, x).map(([at, same]) => ({
                                  place: `${axis} = ${number(at)}`,
                                  ratio: median(select(same, THEOREM), rounds) /
                                      median(select(same, LUBY), rounds)
                                }));
}
const [sized, crowded] = ['size', 'degree'].map((name) => study.records(name));
const bySize =
    race(sized, 'As n grows, at degree 8', 'n', (r) => r.graph.nodes);
const byDegree = race(
    crowded, 'As the degree grows, on 20,000 points of the plane', 'Δ',
    (r) => r.graph.max_degree);

const [, densest] = groups(study.records('beta'), (r) => r.graph.nodes).at(-1);
const dense = select(densest, {algorithm: 'beta-ruling'});
const beta = (r) => r.parameters.beta;
const domination = (r) => r.result.domination;
const sampling = (r) =>
    r.phases.find(({name}) => name === 'sample')?.rounds ?? 0;
const byBeta = (title, y, linear, lines) => page.chart({
  title,
  subtitle: `${dense[0].graph.source}, k = 2`,
  x: 'β',
  y,
  linear,
  lines
});
byBeta('beta-ruling (new): rounds', 'rounds', 'xy', [
  line('in all', dense, beta, rounds),
  line('of the sampling', dense, beta, sampling)
]);
byBeta('beta-ruling: what the sampling keeps', 'nodes', 'x', [
  line('kept', dense, beta, (r) => r.result.sparse_size),
  line('chosen', dense, beta, (r) => r.result.size)
]);
byBeta('beta-ruling: what β costs', 'domination', 'xy', [
  line('measured', dense, beta, domination),
  line(
      'guaranteed', dense, beta, (r) => r.guarantee.domination,
      {color: 0, dashed: true})
]);

const points = [...bySize, ...byDegree];
const behind = points.filter(({ratio}) => ratio > 1).length;
const ends =
    (some) => [some[0], some.at(-1)]
                  .map(({place, ratio}) => `${number(ratio)} at ${place}`)
                  .join(' and ');
const hasLeft = (r) => r.result.left_nodes > 0;
const usual = select([...sized, ...crowded], THEOREM);
const shattered = range(select(sized, CUT_SHORT).filter(hasLeft), rounds);
const costs = groups(dense, beta).map(([value, same]) => ({
                                        value,
                                        cost: median(same, rounds),
                                        reach: median(same, domination)
                                      }));
const [plain] = costs;
const best = costs.reduce((a, b) => b.cost < a.cost ? b : a);
const luby =
    number(median(select(densest, {...LUBY, priorities: null}), rounds));
const factor = range(points, ({ratio}) => ratio);

page.headline(
    'With randomness, in rounds.',
    `At the usual bandwidth and k = 2, the earlier luby beats the new
    power-mis on ${behind} of ${points.length} graphs. power-mis takes
    ${factor} times its rounds.`);
page.conclude(`The median rounds of power-mis over those of luby are
    ${ends(bySize)}, and ${ends(byDegree)}. Post-shattering ran in
    ${usual.filter(hasLeft).length} of those ${usual.length} runs. Where 12
    steps leave it nodes, power-mis takes ${shattered} rounds. beta-ruling
    takes ${number(plain.cost)} rounds with β = ${plain.value}. It takes the
    fewest, ${number(best.cost)}, with β = ${best.value}, where the measured
    domination is ${best.reach} in place of ${plain.reach}. On that graph luby
    takes ${luby}.`);
