// Draws the report. Every control is kept in the address after '#', so a view
// can be linked to. Names from the results only ever become text nodes.
'use strict';

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId('data').textContent);
const runs = data.runs;
const view = new URLSearchParams(location.hash.slice(1));
const PHASE_COSTS = ['rounds', 'active_rounds', 'messages', 'bits', 'seconds'];
const SCALING_TITLES = {
  rounds: 'rounds',
  active_rounds: 'active rounds',
  messages: 'messages',
  size: 'size of the set',
  seconds: 'seconds',
  memory: 'peak memory in MiB'
};
const AXES = ['n', 'graph', 'k', 'threads'];
const ALL_GRAPHS = 'all graphs';
const COLORS = [
  '#1f6fb4', '#e8710a', '#1e8e3e', '#d02f2f', '#8a4fc7', '#8c564b', '#d6409f',
  '#5f6b7a', '#a39b00', '#0fa3b1', '#15306b', '#000000'
];
const MOST_ROWS = 2000;
const MOST_NOTES = 8;
const hiddenVariants = new Set();

Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.plugins.legend.display = false;

const distinct = (items, key) => [...new Set(items.map((item) => item[key]))];
const spaced = (name) => name.replace(/_/g, ' ');
const grouped = (count) => BigInt(count).toLocaleString('en-US');
const short = (x) => x >= 1e5 ? x.toExponential(2).replace(/\.?0*e\+/, 'e') :
                                String(Number(x.toPrecision(x < 100 ? 3 : 5)));
const tail = (name, most) =>
    name.length > most ? '…' + name.slice(1 - most) : name;
const shortCommit = (commit) => commit.replace(/^([0-9a-f]{8})[0-9a-f]+/, '$1');

for (const run of runs) {
  if ('memory' in run) run.memory /= 2 ** 20;
}
// A case is the repeats of one run in its newest commit, and its history.
const cases = new Map(data.cases.map((entry) => {
  const repeats = entry.repeats.map((i) => ({...runs[i], graph: entry.graph}));
  return [
    entry.name, {
      repeats,
      failure: repeats.find((run) => run.error),
      history: entry.history.map((i) => runs[i])
    }
  ];
}));
const charted = [...cases.values()]
                    .filter((entry) => !entry.failure)
                    .flatMap((entry) => entry.repeats);
const variants = distinct(runs, 'variant');
const colorOf = (variant) => COLORS[variants.indexOf(variant) % COLORS.length];

function element(parent, tag, text, className) {
  const child = parent.appendChild(document.createElement(tag));
  if (text !== undefined) child.textContent = text;
  if (className) child.className = className;
  return child;
}

function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(item[key])) groups.set(item[key], []);
    groups.get(item[key]).push(item);
  }
  return groups;
}

function remember(key, value) {
  view.set(key, value);
  history.replaceState(null, '', '#' + view);
}

// Fills a menu, and returns its value: the remembered one if it is on offer.
function choose(id, values, fallback, redraw) {
  const menu = byId(id);
  menu.replaceChildren();
  for (const value of values) element(menu, 'option', value).value = value;
  menu.value = values.includes(view.get(id)) ? view.get(id) : fallback;
  menu.onchange = () => {
    remember(id, menu.value);
    redraw();
  };
  return menu.value;
}

function spread(items, cost) {
  const values = items.map((item) => Number(item[cost])).sort((a, b) => a - b);
  const size = values.length;
  const median = (values[(size - 1) >> 1] + values[size >> 1]) / 2;
  return {least: values[0], median, most: values[size - 1]};
}

// A line through the medians of `points`, over a band from least to most. If
// they are not `joined`, each has a bar of its own in place of the band.
function band(label, color, points, joined) {
  const at = (key) => points.map((point) => ({...point, y: point[key]}));
  const faint = {borderWidth: 0, pointRadius: 0, pointHitRadius: 0};
  const medians = {
    label,
    data: at('median'),
    showLine: joined,
    borderColor: color,
    backgroundColor: color,
    borderWidth: 2,
    pointRadius: joined ? 3 : 4,
    pointHitRadius: 6
  };
  if (joined) {
    return [
      {...faint, data: at('least')},
      {...faint, data: at('most'), fill: '-1', backgroundColor: color + '30'},
      medians
    ];
  }
  const ends = points.flatMap(
      ({x, least, most}) => [{x, y: least}, {x, y: most}, {x, y: null}]);
  return [
    {...faint, data: ends, borderWidth: 9, borderColor: color + '40'}, medians
  ];
}

const bandTooltip = {
  filter: (item) => item.dataset.label !== undefined,
  callbacks: {
    title: (items) => items[0]?.raw.place ?? '',
    label: ({dataset, raw}) => `${dataset.label}: ${short(raw.median)} (${
        short(raw.least)} to ${short(raw.most)})`
  }
};

// Only the datasets with a label are described to a screen reader.
function plot(id, title, subtitle, type, content, options) {
  const canvas = byId(id);
  Chart.getChart(canvas)?.destroy();
  options.plugins = {
    ...options.plugins,
    title: {display: true, text: title, padding: {top: 10}},
    subtitle: {display: true, text: tail(subtitle, 90), padding: {bottom: 8}}
  };
  const chart = new Chart(canvas, {type, data: content, options});
  const sets = chart.data.datasets.filter((set) => set.label !== undefined)
                   .map((set) => `${set.label} (${set.data.length})`);
  canvas.setAttribute('role', 'img');
  canvas.setAttribute(
      'aria-label',
      `${title}: ${sets.join(', ')}; ${subtitle}; ${chart.scales.x.type} by ${
          chart.scales.y.type}`);
}

// Powers of ten, and 2 and 5 times them on a short axis.
function logTicks(axis) {
  const ticks = [];
  const decades = Math.log10(axis.max / axis.min);
  if (!(decades >= 0.7 && decades < 40)) {
    axis.ticks =
        axis.ticks.filter(({value}) => value >= axis.min && value <= axis.max);
    return;
  }
  for (let power = Math.floor(Math.log10(axis.min)); 10 ** power <= axis.max;
       ++power) {
    for (const step of decades < 2.5 ? [1, 2, 5] : [1]) {
      const value = step * 10 ** power;
      if (value >= axis.min && value <= axis.max) ticks.push({value});
    }
  }
  axis.ticks = ticks;
}

function drawLegend(shown) {
  byId('legend').replaceChildren();
  for (const variant of distinct(shown, 'variant')) {
    const button = element(byId('legend'), 'button', variant);
    button.style.borderColor = colorOf(variant);
    button.setAttribute('aria-pressed', !hiddenVariants.has(variant));
    button.onclick = () => {
      if (!hiddenVariants.delete(variant)) hiddenVariants.add(variant);
      drawScaling();
    };
  }
}

// The graphs' names, from the smallest graph up.
const graphsOf = (shown) =>
    distinct([...shown].sort((a, b) => a.n - b.n), 'graph');

// Sets the menus, and returns the runs that they select, the axis, and a text
// that says what is held fixed.
function selectForScaling() {
  const families = distinct(charted, 'family');
  if (families.length > 1) families.push(ALL_GRAPHS);
  const family = choose('family', families, families[0], drawScaling);
  let shown =
      charted.filter((run) => family === ALL_GRAPHS || run.family === family);

  // Only a generator's graphs, each of a size of its own, make a curve over n.
  const scales = ![ALL_GRAPHS, 'files'].includes(family) &&
      distinct(shown, 'n').length === distinct(shown, 'graph').length;
  const varied = AXES.slice(scales ? 0 : 1)
                     .find((axis) => distinct(shown, axis).length > 1);
  const x = choose('x', AXES, varied ?? 'graph', drawScaling);

  const fixed = [];
  for (const key of ['graph', 'k', 'threads']) {
    const varies = key === (x === 'n' ? 'graph' : x);
    byId(key).parentNode.hidden = varies;
    if (varies) continue;
    const values = key === 'graph' ? graphsOf(shown) :
                                     distinct(shown, key).sort((a, b) => a - b);
    // By default the value with the most runs, and of those the least k or the
    // largest graph or number of threads.
    const groups = groupBy(shown, key);
    const usual =
        (key === 'k' ? [...values] : [...values].reverse())
            .sort((a, b) => groups.get(b).length - groups.get(a).length)[0];
    const value = choose(key, values, usual, drawScaling);
    shown = shown.filter((run) => run[key] === value);
    fixed.push(key === 'graph' ? value : `${key} = ${value}`);
  }
  if (x === 'n' || x === 'graph') fixed.unshift(family);
  return {shown, x, joined: x === 'n' ? scales : x !== 'graph', fixed};
}

// Where a run goes along `x`, and the scale that shows it.
function horizontalAxis(shown, x) {
  const stopsAt = (values) => (axis) => {
    axis.ticks = values.map((value) => ({value}));
  };
  if (x !== 'graph') {
    return {
      position: (run) => Number(run[x]),
      scale: {
        type: x === 'n' ? 'logarithmic' : 'linear',
        title: {display: true, text: x},
        ticks: {callback: short},
        afterBuildTicks:
            stopsAt(distinct(shown, x).map(Number).sort((a, b) => a - b))
      }
    };
  }
  // The algorithms stand side by side above each graph's name.
  const graphs = graphsOf(shown);
  const present = distinct(shown, 'variant');
  const aside = (run) =>
      0.5 * ((present.indexOf(run.variant) + 0.5) / present.length - 0.5);
  return {
    position: (run) => graphs.indexOf(run.graph) + aside(run),
    scale: {
      type: 'linear',
      min: -0.5,
      max: graphs.length - 0.5,
      grid: {display: false},
      ticks: {autoSkip: false, callback: (i) => tail(graphs[i] ?? '', 28)},
      afterBuildTicks: stopsAt([...graphs.keys()])
    }
  };
}

function drawScaling() {
  const {shown: selected, x, joined, fixed} = selectForScaling();
  drawLegend(selected);
  const shown = selected.filter((run) => !hiddenVariants.has(run.variant));

  for (const [cost, title] of Object.entries(SCALING_TITLES)) {
    const {position, scale} = horizontalAxis(shown, x);
    const points = (all, key) =>
        [...groupBy(all.filter((run) => key in run), x === 'n' ? 'graph' : x)
             .values()]
            .map((same) => ({
                   x: position(same[0]),
                   place: `${same[0].graph}: n = ${
                       grouped(same[0].n ?? 0)}, k = ${same[0].k}`,
                   ...spread(same, key)
                 }))
            .sort((a, b) => a.x - b.x);
    const datasets = [...groupBy(shown, 'variant')].flatMap(([name, all]) => {
      const sets = band(name, colorOf(name), points(all, cost), joined);
      const bounds = cost === 'rounds' ? points(all, 'rounds_bound') : [];
      if (bounds.length === 0) return sets;
      const line = band(name + ' bound', colorOf(name), bounds, joined).at(-1);
      return [
        ...sets, {
          ...line,
          borderDash: [5, 4],
          borderWidth: 1.5,
          pointStyle: 'line',
          pointRadius: 7
        }
      ];
    });
    const hasZero = shown.some((run) => Number(run[cost]) === 0);
    plot('scaling-' + cost, title, fixed.join(', '), 'line', {datasets}, {
      plugins: {tooltip: bandTooltip},
      scales: {
        x: scale,
        y: hasZero ? {type: 'linear', ticks: {callback: short}} : {
          type: 'logarithmic',
          ticks: {callback: short},
          afterDataLimits: (axis) => {
            axis.min /= 1.15;
            axis.max *= 1.15;
          },
          afterBuildTicks: logTicks
        }
      }
    });
  }
}

function drawPhases(run, cost) {
  const phases =
      run.phases.map(({name, [cost]: value}) => ({name, value: Number(value)}))
          .filter((phase) => phase.value > 0)
          .sort((a, b) => b.value - a.value);
  const rest = phases.splice(11);
  if (rest.length > 0) {
    phases.push({
      name: `${rest.length} more`,
      value: rest.reduce((sum, phase) => sum + phase.value, 0)
    });
  }
  const values = phases.map((phase) => phase.value);
  const label = (i) => `${tail(phases[i].name, 36)}: ${short(values[i])}`;
  plot(
      'phases', `${spaced(cost)} by phase`, run.name, 'bar', {
        labels: phases.map((phase) => phase.name),
        datasets: [{
          label: spaced(cost),
          data: values,
          backgroundColor: colorOf(run.variant),
          maxBarThickness: 28
        }]
      },
      {
        indexAxis: 'y',
        scales: {
          // Phases differ by many powers of ten, and the least must show too.
          x: {
            type: 'logarithmic',
            min: values.length > 0 ? Math.min(...values) / 6 : 1,
            title: {display: true, text: 'logarithmic scale'},
            ticks: {callback: short},
            afterBuildTicks: logTicks
          },
          y: {ticks: {autoSkip: false, callback: label}}
        }
      });
}

// A commit in which the run failed is a gap.
function drawHistory(entry, run, cost) {
  const all = [...entry.history].sort((a, b) => a.date.localeCompare(b.date));
  const commits = [...groupBy(all, 'commit')].sort(
      (a, b) => all.indexOf(a[1].at(-1)) - all.indexOf(b[1].at(-1)));
  const points = commits.map(([commit, same]) => {
    const x = shortCommit(commit);
    return same.some((other) => other.error) ?
        {x: x + ' (failed)', least: null, median: null, most: null} :
        {x, place: commit, ...spread(same, cost)};
  });
  plot(
      'history', `${spaced(cost)} by commit`, run.name, 'line',
      {datasets: band(spaced(cost), colorOf(run.variant), points, true)}, {
        plugins: {tooltip: bandTooltip},
        scales: {
          x: {type: 'category', offset: true, labels: points.map(({x}) => x)},
          y: {beginAtZero: true, grace: '5%', ticks: {callback: short}}
        }
      });
}

function facts(run) {
  if (run.error) return `Failed in ${shortCommit(run.commit)}: ${run.error}`;
  const parts = [`${grouped(run.rounds)} rounds, ${
      grouped(run.active_rounds)} of them active`];
  if ('rounds_bound' in run)
    parts.push(`rounds bound ${grouped(run.rounds_bound)}`);
  if ('size' in run) parts.push(`size ${grouped(run.size)}`);
  return [...parts, `${short(run.memory)} MiB at the peak.`].join('; ');
}

function drawRun() {
  const names = [...cases.keys()];
  const entry = cases.get(choose('run', names, names[0], drawRun));
  const cost = choose('cost', PHASE_COSTS, 'rounds', drawRun);
  const run = entry.failure ?? entry.repeats.at(-1);
  byId('facts').textContent = facts(run);
  byId('facts').className = run.error ? 'failed' : '';
  drawPhases(run, cost);
  drawHistory(entry, run, cost);
}

function drawNotes() {
  const failures = [...cases.values()].flatMap((entry) => entry.failure ?? []);
  const notes = [
    ...failures.map(
        (run) => `${
            run.name} is in no scaling chart, as it fails in its newest commit: ${
            run.error}`),
    ...data.warnings
  ];
  const rest = notes.splice(MOST_NOTES);
  if (rest.length > 0) notes.push(`and ${grouped(rest.length)} more`);
  for (const note of notes) element(byId('notes'), 'li', note);
}

// For each column: what it is sorted by, and what it shows.
const text = (key) => ({value: (run) => run[key], show: (run) => run[key]});
const count = (key) => ({
  number: true,
  value: (run) => BigInt(run[key] ?? -1),
  show: (run) => key in run ? grouped(run[key]) : ''
});
const real = (key) => ({
  number: true,
  value: (run) => run[key] ?? -1,
  show: (run) => key in run ? short(run[key]) : ''
});
const status = (run) => run.error || (run.verified ? 'verified' : 'unchecked');
const COLUMNS = new Map([
  ['algorithm', text('variant')], ['graph', text('graph')],
  ...['n', 'k', 'threads', 'seed', 'rounds', 'rounds_bound', 'active_rounds',
      'messages', 'size']
      .map((key) => [key, count(key)]),
  ['seconds', real('seconds')], ['MiB', real('memory')],
  ['commit', {...text('commit'), show: (run) => run.commit.slice(0, 8)}],
  ['status', {value: status, show: status}]
]);

function drawHead(sortedBy, descending) {
  byId('head').replaceChildren();
  for (const [name, column] of COLUMNS) {
    const cell = element(byId('head'), 'th', '', column.number && 'number');
    const sorted = name === sortedBy;
    if (sorted) {
      cell.setAttribute('aria-sort', descending ? 'descending' : 'ascending');
    }
    element(cell, 'button', spaced(name)).onclick = () => {
      remember('sort', sorted && !descending ? '-' + name : name);
      drawTable();
    };
  }
}

function drawTable() {
  const order = view.get('sort') ?? '';
  const descending = order.startsWith('-');
  const sortedBy = order.slice(descending ? 1 : 0);
  drawHead(sortedBy, descending);

  const wanted = byId('filter').value = view.get('filter') ?? '';
  const rows = runs.filter((run) => (run.name + status(run)).includes(wanted));
  const value = COLUMNS.get(sortedBy)?.value;
  if (value) {
    rows.sort((a, b) => {
      const sign = (value(a) > value(b)) - (value(a) < value(b));
      return descending ? -sign : sign;
    });
  }
  byId('shown').textContent = rows.length > MOST_ROWS ?
      `The first ${grouped(MOST_ROWS)} of ${grouped(rows.length)} runs.` :
      '';
  byId('rows').replaceChildren();
  for (const run of rows.slice(0, MOST_ROWS)) {
    const row = element(byId('rows'), 'tr', '', run.error && 'failed');
    for (const column of COLUMNS.values()) {
      element(row, 'td', column.show(run), column.number && 'number');
    }
  }
}

byId('summary').textContent =
    `${grouped(runs.length)} run${runs.length === 1 ? '' : 's'} from ${
        data.files.join(
            ', ')}; ${grouped(runs.filter((run) => run.error).length)} failed.`;
byId('filter').oninput = () => {
  remember('filter', byId('filter').value);
  drawTable();
};
drawNotes();
drawTable();
if (charted.length > 0) drawScaling();
drawRun();
