// Theorem 1.1 for a huge n, from crossover.sweep, diameter.sweep and
// table.sweep.
const {groups, line, number, range, select} = study;
const nodes = (r) => r.graph.nodes;
const FAMILIES = ['path', 'grid', 'gnm', 'ba'];
const all = FAMILIES.flatMap((family) => {
  const own = select(study.records('crossover'), {family});
  return groups(own, nodes).at(-1)[1];
});
const bits = (r) => Math.round(Math.log2(r.known_n));
const rounds = (r) => r.rounds;
const bound = (r) => r.rounds_bound;
const THEOREM = {
  algorithm: 'det-ruling'
};
const DIGITS = {
  algorithm: 'digit-ruling',
  linial: false
};
const LINIAL = {
  algorithm: 'digit-ruling',
  linial: true
};

const page = study.section('2. Theorem 1.1, guaranteed and for a huge n');
page.claim(`The bound of det-ruling is a power of log n, whatever the
    diameter. That of digit-ruling --digits k is a power of n, so it must lose
    in the end.`);
page.note(`These graphs are small, but their nodes are told a larger n by
    --known-n. That sets the budgets, the bandwidth and the width for which an
    ID is charged, so the guaranteed rounds are those of a graph of that size
    and the same Δ. The IDs themselves stay small. That would let the rivals
    finish early, so they are always charged their guarantee, as for IDs that
    fill the range. The rounds of det-ruling as run are only an estimate: a
    graph that is really so large may need more passes than the table shows.`);

// The least log n from which `cost` stays below the rival's guarantee, or null.
function firstWin(records, cost, rival) {
  let first = null;
  for (const [size, same] of groups(records, bits)) {
    const ours = cost(select(same, THEOREM)[0]);
    const wins = ours !== null && ours < bound(select(same, rival)[0]);
    first = wins ? first ?? size : null;
  }
  return first;
}

const races = [2, 3].flatMap(
    (k) => FAMILIES.map(
        (family) => ({k, family, records: select(all, {k, family})})));
for (const {k, records} of races.filter((race) => race.family === 'gnm')) {
  const guarantee = (label, wanted, color) => line(
      label + ', guaranteed', select(records, wanted), bits, bound,
      {color, dashed: true});
  page.chart({
    title: `Domination ${k * k} with no randomness`,
    subtitle: `${records[0].graph.source}, k = ${k}`,
    x: 'log₂ of the n that the nodes are told',
    y: 'rounds',
    linear: 'x',
    lines: [
      line('det-ruling (new), as run', select(records, THEOREM), bits, rounds),
      guarantee('det-ruling', THEOREM, 0),
      guarantee(`digit-ruling --digits ${k}`, DIGITS, 1),
      guarantee('with --linial', LINIAL, 2)
    ]
  });
}

const [least, most] = [0, -1].map((end) => groups(all, bits).at(end)[0]);
const from = (size) => size === null ?
    `not by 2^${most}` :
    `2^${size}` + (size === least ? ' or less' : '');
const CONTESTS =
    [[rounds, DIGITS], [rounds, LINIAL], [bound, DIGITS], [bound, LINIAL]];
page.note(`The table gives the n from which det-ruling stays ahead of each
    rival. Only its last two columns compare like with like, a guarantee with
    a guarantee.`);
page.table(
    [
      'graph', 'Δ', 'k', 'passes', 'as run, of digit-ruling',
      'as run, of --linial', 'guaranteed, of digit-ruling',
      'guaranteed, of --linial'
    ],
    races.map(
        ({k, records}) =>
            [records[0].graph.source, records[0].graph.max_degree, k,
             range(select(records, THEOREM), (r) => r.result.passes),
             ...CONTESTS.map(
                 ([cost, rival]) => from(firstWin(records, cost, rival)))]));

const paths = study.records('diameter');
const diameter = (r) => r.graph.nodes - 1;
const [clustered, spanning] =
    [false, true].map((flag) => select(paths, {'no-decompose': flag}));
page.note(`The diameter is kept out of the bound by a decomposition, which
    splits the graph into small clusters that work side by side. Without it
    the nodes agree along one tree, which is as deep as the graph is wide.`);
page.chart({
  title: 'Rounds against the diameter',
  subtitle: 'paths, k = 3',
  x: 'diameter',
  y: 'rounds',
  lines: [
    line('det-ruling (new), as run', clustered, diameter, rounds),
    line('--no-decompose, as run', spanning, diameter, rounds),
    line(
        'det-ruling, guaranteed', clustered, diameter, bound,
        {color: 0, dashed: true})
  ]
});

function wins(cost, rival) {
  const won = races.map(({records}) => firstWin(records, cost, rival))
                  .filter((size) => size !== null);
  const first =
      won.length > 0 ? `, first at n = ${from(Math.min(...won))}` : '';
  return `in ${won.length} of ${races.length} cases${first}`;
}
const [size, real] =
    groups(select(study.records('table'), {k: 2}), nodes).at(-1);
const ourBound = range(select(real, THEOREM), bound);
const theirBound = range(select(real, {...DIGITS, digits: 2}), bound);
const widest = number(groups(paths, diameter).at(-1)[0]);
page.headline(
    'Without randomness, guaranteed.',
    `At ${size.toLocaleString('en-US')} nodes det-ruling promises ${ourBound}
    rounds, and digit-ruling ${theirBound}. Up to n = 2^${most}, the new
    guarantee overtakes the old ${wins(bound, DIGITS)}, and that with Linial's
    colouring ${wins(bound, LINIAL)}.`);
page.conclude(`As run, det-ruling overtakes the guarantee of digit-ruling
    --digits k ${wins(rounds, DIGITS)}, and that of --linial
    ${wins(rounds, LINIAL)}. Its own guarantee overtakes the first
    ${wins(bound, DIGITS)}, and the second ${wins(bound, LINIAL)}. On paths of
    diameter up to ${widest} it takes ${range(clustered, rounds)} rounds with
    the decomposition, and ${range(spanning, rounds)} without.`);
