// Theorem 1.1 as run, from table.sweep, variants.sweep, last-pass.sweep and
// unlucky.sweep.
const {groups, line, number, range, select} = study;
const all = select(
    [...study.records('table'), ...study.records('variants')], {k: 2, seed: 1});
const nodes = (r) => r.graph.nodes;
const rounds = (r) => r.rounds;
const guaranteed = (r) =>
    r.rounds_bound === null ? 'none' : number(r.rounds_bound);
const FAMILIES = ['grid', 'gnm', 'ba'];

const THEOREM = {
  algorithm: 'det-ruling',
  mis: 'rounding',
  'free-bits': 4
};
const DIGITS = {
  algorithm: 'digit-ruling',
  digits: 2,
  linial: false
};
const LINIAL = {
  ...DIGITS,
  linial: true
};
const LUBY = {
  algorithm: 'luby'
};
const NO_CHOICE = {
  ...THEOREM,
  'free-bits': 0
};
const ROWS = [
  ['det-ruling', THEOREM],
  ['det-ruling --ids random', {...THEOREM, ids: 'random'}],
  ['det-ruling --free-bits 0', NO_CHOICE],
  ['det-ruling --mis greedy', {...THEOREM, mis: 'greedy'}],
  ['digit-ruling --digits 2', DIGITS],
  ['digit-ruling --digits 2 --ids random', {...DIGITS, ids: 'random'}],
  ['digit-ruling --digits 2 --linial', LINIAL],
  ['digit-ruling --digits 2 --linial --ids random', {...LINIAL, ids: 'random'}],
  ['luby --seed 1', LUBY],
  ['luby --seed 1 --ids random', {...LUBY, ids: 'random'}]
];
const runsOf = (wanted, family) =>
    select(all, {ids: 'input', family, ...wanted});
const n = groups(all, nodes).at(-1)[0];
// The runs on the largest graph of each family.
const largest = (wanted) => FAMILIES.map(
    (family) => runsOf(wanted, family).find((r) => nodes(r) === n));
const named = (name) =>
    name.startsWith('det-ruling') ? {text: `${name} (new)`, bold: true} : name;

const page = study.section('1. Theorem 1.1, as run');
page.claim(`det-ruling finds a (k + 1, k²) ruling set in Õ(k² log⁴ n log Δ)
    rounds, with no randomness. The algorithm that it improves on,
    digit-ruling --digits k, takes O(k² n^(1/k)). Here k is 2.`);
page.note(`det-ruling begins with quick passes. They run the theorem's steps
    on guessed budgets, with hashes of the IDs in place of chance, and they
    nearly always finish the job. Only a last pass, with the budgets of the
    worst case, has the guarantee. So a win as run is a win of the hashes, and
    two more rivals are fair. luby with a fixed seed is as deterministic as a
    quick pass. And --linial first shortens the IDs by Linial's colouring,
    which works if the degree is small.`);
page.table(
    [
      `n = ${number(n)}`, ...FAMILIES.map((family) => `as run: ${family}`),
      ...FAMILIES.map((family) => `guaranteed: ${family}`)
    ],
    ROWS.map(([name, wanted]) => {
      const own = largest(wanted);
      return [
        named(name), ...own.map((r) => number(r.rounds)), ...own.map(guaranteed)
      ];
    }));

for (const family of FAMILIES) {
  const lineOf = (label, wanted) =>
      line(label, runsOf(wanted, family), nodes, rounds);
  page.chart({
    title: 'Rounds as run',
    subtitle: `${family}, k = 2`,
    x: 'n',
    y: 'rounds',
    lines: [
      lineOf('det-ruling (new)', THEOREM),
      lineOf('digit-ruling --digits 2', DIGITS),
      lineOf('the same with --linial', LINIAL), lineOf('luby --seed 1', LUBY)
    ]
  });
}

page.note(`What happens without the luck of the hashes? The first rows below
    switch the quick passes off. In the others, the candidates are leaves of a
    star whose IDs were chosen so that no quick pass samples them. Nobody
    chose IDs against luby's seed.`);
const unlucky = study.records('unlucky');
const lastOnly = FAMILIES.map((family) => {
  const own = select(study.records('last-pass'), {family});
  return groups(own, nodes).at(-1)[1][0];
});
const details = [];
function addDetail(name, setting, r) {
  const costs = [number(r.rounds), number(r.active_rounds), guaranteed(r)];
  details.push([named(name), setting, r.result.passes, ...costs]);
}
for (const r of lastOnly) {
  const {source} = r.graph;
  const usual = select(all, {...THEOREM, ids: 'input'});
  addDetail('det-ruling', source, usual.find((u) => u.graph.source === source));
  addDetail('det-ruling --quick-passes 0', source, r);
}
for (const [name, wanted] of ROWS) {
  if (![THEOREM, DIGITS, LUBY].includes(wanted)) continue;
  for (const [ids, how] of [['random', 'random'], ['input', 'chosen']]) {
    const [r] = select(unlucky, {...wanted, ids});
    addDetail(name, `${r.graph.source}, ${how} IDs`, r);
  }
}
page.table(
    [
      'command', 'graph', 'passes', 'rounds as run', 'of those, with a message',
      'guaranteed'
    ],
    details);

const ours = largest(THEOREM);
const listed = (records) =>
    records.map((r, i) => `${number(r.rounds)} on ${FAMILIES[i]}`).join(', ');
function winsOver(rival) {
  const won =
      FAMILIES.filter((family, i) => ours[i].rounds < largest(rival)[i].rounds);
  return won.length === 0 ? 'on no graph' :
      won.length === 3    ? 'on all three graphs' :
                            'on ' + won.join(' and ');
}
const [digits, linial, luby] =
    [DIGITS, LINIAL, LUBY].map((rival) => range(largest(rival), rounds));
const change = largest(NO_CHOICE).map(
    (r, i) =>
        100 * Math.abs(r.result.sparse_size / ours[i].result.sparse_size - 1));
const mostChange = Math.max(...change).toFixed(1);
const [chosen, shuffled] =
    ['input', 'random'].map((ids) => select(unlucky, {...THEOREM, ids})[0]);
const ending =
    chosen.result.last_pass ? 'defeat every quick pass' : 'miss a quick pass';

page.headline(
    'Without randomness, as run.',
    `At ${n.toLocaleString('en-US')} nodes and k = 2, the new det-ruling takes
    ${range(ours, rounds)} rounds. The earlier digit-ruling takes ${digits},
    and loses ${winsOver(DIGITS)}. After Linial's colouring it takes
    ${linial}, and loses ${winsOver(LINIAL)}. With a fixed seed, luby takes
    ${luby}.`);
page.conclude(`The rounds of det-ruling are ${listed(ours)}. It beats
    digit-ruling --digits 2 ${winsOver(DIGITS)}. With --linial that rival
    takes ${listed(largest(LINIAL))}. A quick pass thins the nodes to a sparse
    set Q, and picks the best of 16 hash seeds for each sample. Taking the
    first seed (--free-bits 0) changes the size of Q by at most
    ${mostChange}%. With no quick passes, about ${number(nodes(lastOnly[1]))}
    nodes take ${range(lastOnly, rounds)} rounds. The chosen IDs ${ending},
    and raise the rounds from ${number(shuffled.rounds)} to
    ${number(chosen.rounds)}.`);
