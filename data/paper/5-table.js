// The paper's Table 1, from table.sweep.
const {groups, median, number, range, select} = study;
const all = study.records('table');
const nodes = (r) => r.graph.nodes;
const power = (r) => r.parameters.k ?? 1;
const rounds = (r) => r.rounds;
const FAMILIES = ['grid', 'gnm', 'ba'];

// The part that an algorithm is known for, and a test of whether it ran.
const POST_SHATTERING = ['post-shattering', (r) => r.result.left_nodes > 0];
const DROPPING = ['dropping any node', (r) => r.result.size < nodes(r)];
const isThinned = (r) => r.result.sparse_size < nodes(r);
const THINNING = ['thinning by sampling', isThinned];
const COARSE = [
  'the coarse sampling',
  (r) => r.phases.some(({name}) => name.startsWith('coarse'))
];

// For each row: its command, the parameters that tell its records from the
// other rows', the paper's result and rounds, and its technique.
const DETERMINISTIC = [
  ['decomposition-mis --method hashed, LOCAL', {}, 'MIS of G', 'O(log⁷ n)'],
  ['rounding-mis', {}, 'MIS of G', 'Õ(log n log² Δ)'],
  ['digit-ruling --base 2', {base: 2}, '(k+1, k log n)', 'O(k log n)'],
  ['digit-ruling --base 16', {base: 16}, '(k+1, k log_B n)', 'O(kB log_B n)'],
  [
    'digit-ruling --digits k', {base: null, linial: false}, '(k+1, k²)',
    'O(k² n^(1/k))'
  ],
  [
    'digit-ruling --digits k --linial', {linial: true}, '(k+1, k²)',
    'O(k² Δ²), after colouring'
  ],
  [
    'det-ruling (new)', {}, '(k+1, k²)', 'Õ(k² log⁴ n log Δ)',
    ['sparsification', isThinned]
  ]
];
const RANDOMIZED = [
  ['luby', {}, 'MIS of G^k', 'O(k log n)'],
  [
    'shattering-mis --pre-shattering degrees, LOCAL',
    {'pre-shattering': 'degrees'}, 'MIS of G', 'O(log² Δ) + poly(log log n)',
    POST_SHATTERING
  ],
  [
    'shattering-mis, LOCAL', {'pre-shattering': null}, 'MIS of G',
    'O(log Δ) + poly(log log n)', POST_SHATTERING
  ],
  [
    'shattering-mis', {}, 'MIS of G', 'O(log Δ log log n) + poly(log log n)',
    POST_SHATTERING
  ],
  [
    'power-mis (new)', {}, 'MIS of G^k',
    'Õ(k² log Δ log log n + k⁴ log⁵ log n)', POST_SHATTERING
  ],
  ['gv-sample', {}, '(–, O(log log n))', 'O(log log n)', DROPPING],
  ['kp-sample', {}, '(–, 2)', 'O(log Δ / log^ε n)', DROPPING],
  [
    'beta-ruling --beta 3, LOCAL', {}, '(2, β)',
    'O(β (log Δ)^(1/β)) + poly(log log n)', THINNING
  ],
  ['loglog-ruling', {}, '(k+1, O(k² log log n))', 'O(k² log log n)', COARSE],
  [
    'beta-ruling --beta 3 (new)', {}, '(k+1, kβ)',
    'Õ(βk (k log Δ)^(1/(β−1)) + βk log log n + k⁴ log⁵ log n)', THINNING
  ]
];
const ROWS = [...DETERMINISTIC, ...RANDOMIZED].map(
    ([name, wanted, result, claim, [technique, ran] = ['', () => true]], i) => {
      const records = select(all, {algorithm: name.split(/[ ,]/)[0], ...wanted})
                          .filter(
                              (r) => (r.bandwidth === 'unlimited') ===
                                  name.endsWith('LOCAL'));
      const heading = {text: name, bold: name.endsWith('(new)')};
      const random = i < DETERMINISTIC.length ? 'no' : 'yes';
      return {name, heading, random, result, claim, technique, ran, records};
    });
const rowOf = (name) => ROWS.find((row) => row.name === name);

const page = study.section('5. Every row of the paper\'s Table 1');
page.claim(`The algorithms take the rounds below. A result (α, β) is a ruling
    set; with – for α, the members only have few others nearby. The technique
    is the part that an algorithm is known for, and that it skips on an easy
    graph.`);
page.table(
    ['command', 'randomized', 'result', 'rounds in the paper', 'technique'],
    ROWS.map(
        (row) =>
            [row.heading, row.random, row.result, row.claim, row.technique]));
page.note(`The row with --linial is from the text beside the paper's table,
    and the row of Censor-Hillel and others is missing. For k = 1, det-ruling
    is rounding-mis, and beta-ruling is the earlier (2, β) row in CONGEST. For
    k > 1, gv-sample is Ghaffari's extension, which takes its chances from Δ,
    since a node cannot quickly learn its own degree in G^k. decomposition-mis
    first tries cheap colours from hashes of the IDs, as det-ruling tries
    quick passes.`);
page.note(`Below are the rounds as run. A randomized row has the least and the
    most over ten seeds, or over three from 10⁵ nodes on. † marks a cell in
    which the technique never ran, and (†) one in which it ran for only some
    seeds. The last two columns are for the largest graphs. "3 of 20" is a
    measured domination of 3 where 20 is promised.`);

const graphs = FAMILIES.flatMap(
    (family) =>
        groups(select(all, {family}), nodes)
            .map(
                ([n, [r]]) => ({
                  source: r.graph.source,
                  name: `${family} 10${'⁰¹²³⁴⁵⁶⁷⁸⁹'[Math.round(Math.log10(n))]}`
                })));
const on = (records, source) =>
    records.filter((r) => r.graph.source === source);
const largest = groups(all, nodes).at(-1)[0];
const isLarge = (r) => nodes(r) === largest;

function cell(row, records) {
  if (records.length === 0) return '';
  const ran = records.filter(row.ran).length;
  const mark = ran === 0 ? '†' : ran < records.length ? '(†)' : '';
  return {text: range(records, rounds), mark};
}
const measuredOf = (records, figure) =>
    range(records, (r) => figure(r.result)) + ' of ' +
    range(records, (r) => figure(r.guarantee));

for (const [k] of groups(all, power)) {
  page.table(
      [
        `k = ${k}`, ...graphs.map((graph) => graph.name), 'guaranteed',
        'domination'
      ],
      ROWS.flatMap((row) => {
        const own = row.records.filter((r) => power(r) === k);
        if (own.length === 0) return [];
        const large = own.filter(isLarge);
        const bounded = large.filter((r) => r.rounds_bound !== null);
        return [[
          row.heading, ...graphs.map(({source}) => cell(row, on(own, source))),
          bounded.length > 0 ? range(bounded, (r) => r.rounds_bound) : 'none',
          measuredOf(large, (figures) => figures.domination)
        ]];
      }));
}

page.note(`In place of independence, the samplers promise that a member has
    few others within k hops. Here is the most that one has, of the most that
    is promised. For k > 1, gv-sample counts them around every node.`);
const crowd = (figures) => figures.max_induced_degree ?? figures.max_q_degree;
const largeGraphs = graphs.filter(({source}) => on(all, source).some(isLarge));
page.table(
    ['sampler', 'k', ...largeGraphs.map((graph) => graph.name)],
    ['gv-sample', 'kp-sample'].flatMap(
        (name) => groups(rowOf(name).records, power)
                      .map(
                          ([k, same]) =>
                              [name, k,
                               ...largeGraphs.map(
                                   ({source}) =>
                                       measuredOf(on(same, source), crowd))])));

// Compares the median rounds of two rows, on each graph and for each k > 1.
function race(name, rival) {
  const settingOf = (r) => r.graph.source + ' ' + power(r);
  const own = rowOf(name).records.filter((r) => power(r) > 1);
  const ratios = groups(own, settingOf).map(([setting, same]) => {
    const others = rowOf(rival).records.filter((r) => settingOf(r) === setting);
    return median(same, rounds) / median(others, rounds);
  });
  const wins = ratios.filter((ratio) => ratio < 1).length;
  const factor = range(ratios, (ratio) => ratio);
  return `${name} beats ${rival} in ${wins} of ${ratios.length}, with
    ${factor} times its rounds.`;
}
const races =
    [
      ['det-ruling (new)', 'digit-ruling --digits k'],
      ['det-ruling (new)', 'digit-ruling --digits k --linial'],
      ['power-mis (new)', 'luby'], ['beta-ruling --beta 3 (new)', 'luby'],
      ['beta-ruling --beta 3 (new)', 'loglog-ruling']
    ].map(([name, rival]) => race(name, rival))
        .join(' ');
page.conclude(
    `Each of these races is as run, on every graph up to ${number(largest)} nodes,
    for k = 2 and k = 3. ${races}`);
