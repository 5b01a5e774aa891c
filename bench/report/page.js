// Draws the report. Every control is kept in the address after '#', so a view
// can be linked to. Names from the results only ever become text nodes.
'use strict';

const byId = (id) => document.getElementById(id);
const {files, runs} = JSON.parse(byId('data').textContent);
const good = runs.filter((run) => !run.error);
const view = new URLSearchParams(location.hash.slice(1));
const COSTS = ['rounds', 'active_rounds', 'messages', 'bits', 'seconds'];
const AXES = ['n', 'k', 'threads'];
const COLORS = [
  '#1f6fb4', '#e8710a', '#1e8e3e', '#d02f2f', '#8a4fc7', '#8c564b', '#d6409f',
  '#5f6b7a', '#a39b00', '#0fa3b1', '#15306b', '#000000'
];
const MOST_ROWS = 2000;
const hiddenVariants = new Set();

Chart.defaults.animation = false;
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.plugins.legend.display = false;

const distinct = (items, key) => [...new Set(items.map((item) => item[key]))];
const spaced = (name) => name.replace(/_/g, ' ');
const grouped = (count) => BigInt(count).toLocaleString('en-US');
const short = (x) => x >= 1e5 ? x.toExponential(2).replace(/\.?0*e\+/, 'e') :
                                String(Number(x.toPrecision(x < 100 ? 3 : 5)));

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

// A line through the medians of `points`, over a band from least to most.
function band(label, color, points) {
  const line = (key, style) => ({
    label,
    data: points.map((point) => ({...point, y: point[key]})),
    borderWidth: 0,
    pointRadius: 0,
    pointHitRadius: 0,
    ...style
  });
  return [
    line('least', {}),
    line('most', {fill: '-1', backgroundColor: color + '30'}), line('median', {
      borderColor: color,
      backgroundColor: color,
      borderWidth: 2,
      pointRadius: 3,
      pointHitRadius: 6
    })
  ];
}

const bandTooltip = {
  filter: (item) => item.datasetIndex % 3 === 2,
  callbacks: {
    label: ({dataset, raw}) => `${dataset.label}: ${short(raw.median)} (${
        short(raw.least)} to ${short(raw.most)})`
  }
};

function plot(id, title, type, data, options) {
  const canvas = byId(id);
  Chart.getChart(canvas)?.destroy();
  options.plugins = {...options.plugins, title: {display: true, text: title}};
  const chart = new Chart(canvas, {type, data, options});
  canvas.setAttribute('role', 'img');
  canvas.setAttribute(
      'aria-label',
      `${title}: ${
          chart.data.datasets.filter((set) => set.borderWidth !== 0)
              .map((set) => `${set.label} (${set.data.length})`)
              .join(', ')}`);
}

// The runs of each name's last commit, by name.
const latest = new Map([...groupBy(good, 'name')].map(([name, all]) => {
  const commit = all[all.length - 1].commit;
  return [name, all.filter((run) => run.commit === commit)];
}));
const variants = distinct(good, 'variant');
const colorOf = (variant) => COLORS[variants.indexOf(variant) % COLORS.length];

// Powers of ten, and 2 and 5 times them on a short axis.
function logTicks(axis) {
  const ticks = [];
  const decades = Math.log10(axis.max / axis.min);
  if (!(decades >= 0.7 && decades < 40)) return;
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

function drawScaling() {
  const families = distinct(good, 'family');
  const family = choose('family', families, families[0], drawScaling);
  let shown =
      [...latest.values()].flat().filter((run) => run.family === family);
  const varied = AXES.find((axis) => distinct(shown, axis).length > 1);
  const x = choose('x', AXES, varied ?? 'n', drawScaling);
  for (const axis of AXES) {
    byId(axis).parentNode.hidden = axis === x;
    if (axis === x) continue;
    const values = distinct(shown, axis).sort((a, b) => a - b);
    const value = choose(
        axis, values, values[axis === 'k' ? 0 : values.length - 1],
        drawScaling);
    shown = shown.filter((run) => run[axis] === value);
  }
  drawLegend(shown);
  shown = shown.filter((run) => !hiddenVariants.has(run.variant));

  const stops = distinct(shown, x).map(Number).sort((a, b) => a - b);
  for (const cost of COSTS.filter((name) => name !== 'bits')) {
    const datasets = [...groupBy(shown, 'variant')].flatMap(([name, all]) => {
      const points = [...groupBy(all, x)].map(
          ([at, same]) => ({x: Number(at), ...spread(same, cost)}));
      return band(name, colorOf(name), points.sort((a, b) => a.x - b.x));
    });
    plot('scaling-' + cost, spaced(cost), 'line', {datasets}, {
      plugins: {tooltip: bandTooltip},
      scales: {
        x: {
          type: x === 'n' ? 'logarithmic' : 'linear',
          title: {display: true, text: x},
          ticks: {callback: short},
          afterBuildTicks: (axis) => axis.ticks =
              stops.map((value) => ({value}))
        },
        y: {
          type: shown.some((run) => Number(run[cost]) === 0) ? 'linear' :
                                                               'logarithmic',
          ticks: {callback: short},
          afterBuildTicks: logTicks
        }
      }
    });
  }
}

function drawPhases(run, cost) {
  const phases = run.phases.filter((phase) => Number(phase[cost]) > 0)
                     .sort((a, b) => b[cost] - a[cost]);
  const rest = phases.splice(11);
  if (rest.length > 0) {
    phases.push({
      name: `${rest.length} more`,
      [cost]: rest.reduce((sum, phase) => sum + Number(phase[cost]), 0)
    });
  }
  const tail = (name) => name.length > 36 ? '…' + name.slice(-35) : name;
  const data = phases.map((phase) => Number(phase[cost]));
  plot(
      'phases', `${spaced(cost)} by phase`, 'bar', {
        labels: phases.map((phase) => phase.name),
        datasets:
            [{label: spaced(cost), data, backgroundColor: colorOf(run.variant)}]
      },
      {
        indexAxis: 'y',
        scales: {
          x: {ticks: {callback: short}},
          y: {ticks: {autoSkip: false, callback: (i) => tail(phases[i].name)}}
        }
      });
}

function drawHistory(run, cost) {
  const all = good.filter((other) => other.name === run.name)
                  .sort((a, b) => a.date.localeCompare(b.date));
  const points = [...groupBy(all, 'commit')].map(([commit, same]) => {
    const x = commit.replace(/^([0-9a-f]{8})[0-9a-f]+/, '$1');
    return {x, ...spread(same, cost)};
  });
  plot(
      'history', `${spaced(cost)} by commit`, 'line',
      {datasets: band(spaced(cost), colorOf(run.variant), points)}, {
        plugins: {tooltip: bandTooltip},
        scales: {
          x: {type: 'category', offset: true},
          y: {beginAtZero: true, grace: '5%', ticks: {callback: short}}
        }
      });
}

function drawRun() {
  const names = [...latest.keys()];
  const run = latest.get(choose('run', names, names[0], drawRun))[0];
  const cost = choose('cost', COSTS, 'rounds', drawRun);
  drawPhases(run, cost);
  drawHistory(run, cost);
}

// For each column: what it is sorted by, and what it shows.
const text = (key) => ({value: (run) => run[key], show: (run) => run[key]});
const count = (key) => ({
  number: true,
  value: (run) => BigInt(run[key] ?? -1),
  show: (run) => key in run ? grouped(run[key]) : ''
});
const status = (run) => run.error || (run.verified ? 'verified' : 'unchecked');
const COLUMNS = new Map([
  ['algorithm', text('variant')], ['graph', text('graph')],
  ...['n', 'k', 'threads', 'seed', 'rounds', 'active_rounds', 'messages'].map(
      (key) => [key, count(key)]),
  [
    'seconds', {
      number: true,
      value: (run) => run.seconds ?? -1,
      show: (run) => 'seconds' in run ? short(run.seconds) : ''
    }
  ],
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
        files.join(', ')}; ${grouped(runs.length - good.length)} failed.`;
byId('filter').oninput = () => {
  remember('filter', byId('filter').value);
  drawTable();
};
drawTable();
if (good.length > 0) {
  drawScaling();
  drawRun();
}
