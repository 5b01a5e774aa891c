// Draws the report. Every control is kept in the address after '#', so a view
// can be linked to. Names from the results only ever become text nodes.
'use strict';

const data = JSON.parse(byId('data').textContent);
const runs = data.runs;
let view;
const PHASE_COSTS = ['rounds', 'active_rounds', 'messages', 'bits', 'seconds'];
const FAULTS = ['loss', 'crash', 'noise'].filter((key) => runs.some((run) => key in run));
const AXES = [...FAULTS, 'n', 'graph', 'k', 'threads'];
const RIGHT_SHARE = 'share_of_right_runs';
const ALL_GRAPHS = 'all graphs';
const MOST_ROWS = 2000;
const MOST_NOTES = 8;

for (const run of runs) {
  if ('memory' in run) run.memory /= 2 ** 20;
  if (FAULTS.length === 0) continue;
  // A run without faults is the point at 0 of their charts.
  for (const key of FAULTS) run[key] ??= '0';
  if (run.verified) run['result.violations'] ??= '0';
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
// Along the axis of a fault, the runs that differ only in it make one curve.
const apartFrom = (fault) => (run) =>
    ({...run, variant: run.variant.replace(new RegExp(`/${fault}:[^/]*`), '')});
const variants = [
  ...new Set([runs, ...FAULTS.map((fault) => runs.map(apartFrom(fault)))].flatMap(
      (all) => distinct(all, 'variant')))
];
const colorOf = (variant) => COLORS[variants.indexOf(variant) % COLORS.length];
const shapeOfVariant = (variant) => shapeOf(variants.indexOf(variant));

function remember(key, ...values) {
  view.delete(key);
  for (const value of values) view.append(key, value);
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

function drawLegend(shown) {
  const hidden = view.getAll('hide');
  byId('legend').replaceChildren();
  distinct(shown, 'variant').forEach((variant, place) => {
    const button = element(byId('legend'), 'button');
    element(button, 'span', SHAPE_SIGNS[shapeOfVariant(variant)]).style.color =
        colorOf(variant);
    button.append(variant);
    button.setAttribute('aria-pressed', !hidden.includes(variant));
    button.onclick = () => {
      const others = hidden.filter((other) => other !== variant);
      remember('hide', ...others, ...(hidden.includes(variant) ? [] : [variant]));
      drawScaling();
      byId('legend').children[place].focus();
    };
  });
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

  // Only the graphs of one family, each of a size of its own, make a curve over n.
  const scales = ![ALL_GRAPHS, 'files'].includes(family) &&
      distinct(shown, 'n').length === distinct(shown, 'graph').length;
  const varied = AXES.filter((axis) => scales || axis !== 'n')
                     .find((axis) => distinct(shown, axis).length > 1);
  const x = choose('x', AXES, varied ?? 'graph', drawScaling);
  if (FAULTS.includes(x)) shown = shown.map(apartFrom(x));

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
        bounds: 'data',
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
      title: {text: x},
      min: -0.5,
      max: graphs.length - 0.5,
      grid: {display: false},
      ticks: {autoSkip: false, callback: (i) => tail(graphs[i] ?? '', 28)},
      afterBuildTicks: stopsAt([...graphs.keys()])
    }
  };
}

// What else the runs measured: the algorithms' own figures, above all.
function chooseFigure(shown) {
  const keys = new Set(shown.flatMap((run) => Object.keys(run)));
  const figures = [
    ...['size', 'bits', 'instructions'].filter((key) => keys.has(key)),
    ...[...keys].filter((key) => /^(result|per_node|faults)\./.test(key)).sort()
  ];
  const first = keys.has('result.violations') ? 'result.violations' : figures[0];
  return choose('figure', figures, first, drawScaling);
}

// Each run that was checked gains the share of right ones among those at its
// point of the chart.
function withRightShares(shown, x) {
  const checked = shown.filter((run) => 'result.violations' in run);
  return [...groupBy(checked, 'variant').values()]
      .flatMap((all) => [...groupBy(all, x === 'n' ? 'graph' : x).values()])
      .flatMap((same) => {
        const share = same.filter((run) => run.verified).length / same.length;
        return same.map((run) => ({...run, [RIGHT_SHARE]: share}));
      });
}

// A bound far above the measurements would flatten them, so it starts hidden.
function chooseBounds(shown) {
  const most = (key) =>
      shown.reduce((best, run) => Math.max(best, Number(run[key] ?? 0)), 0);
  byId('bounds').parentNode.hidden = most('rounds_bound') === 0;
  const fits = most('rounds_bound') <= 10 * most('rounds');
  return choose('bounds', ['shown', 'hidden'], fits ? 'shown' : 'hidden',
                drawScaling) === 'shown';
}

const dashed = (datasets) => ({
  ...datasets.at(-1),
  borderDash: [5, 4],
  borderWidth: 1.5,
  pointStyle: 'line',
  pointRadius: 7
});

// Each run gains the median time of its algorithm on the fewest threads over its
// own time, where those threads count as a speed-up of their own number.
function withSpeedUps(shown) {
  return [...groupBy(shown, 'variant').values()].flatMap((all) => {
    const fewest = Math.min(...distinct(all, 'threads'));
    const base =
        spread(all.filter((run) => Number(run.threads) === fewest), 'seconds');
    return all.filter((run) => run.seconds > 0)
        .map((run) => ({...run, speed_up: fewest * base.median / run.seconds}));
  });
}

// More threads than cores cannot be faster, so the ideal line ends level.
function idealLine(shown) {
  const cores = Math.max(0, ...distinct(shown, 'cores')) || Infinity;
  const threads = distinct(shown, 'threads').map(Number);
  if (cores < Math.max(...threads) && !threads.includes(cores)) threads.push(cores);
  const points = threads.sort((a, b) => a - b).map(
      (x) => ({x, ...spread([{y: Math.min(x, cores)}], 'y')}));
  const label = 'ideal' + (cores === Infinity ? '' : ` on ${cores} cores`);
  return {...dashed(band(label, '#566070', points, true)), pointRadius: 0};
}

function drawCost(id, cost, title, {shown, x, joined, fixed, bounds}) {
  const {position, scale} = horizontalAxis(shown, x);
  const series = (name, label, all, key) => {
    const points =
        [...groupBy(all.filter((run) => key in run), x === 'n' ? 'graph' : x).values()]
            .map((same) => ({
                   x: position(same[0]),
                   name: same[0][x],
                   place: `${same[0].graph}: n = ${
                       grouped(same[0].n ?? 0)}, k = ${same[0].k}`,
                   ...spread(same, key)
                 }))
            .sort((a, b) => a.x - b.x);
    return points.length === 0 ?
        [] : band(label, colorOf(name), points, joined, shapeOfVariant(name));
  };
  const datasets = [...groupBy(shown, 'variant')].flatMap(([name, all]) => {
    const bound = cost === 'rounds' && bounds ?
        series(name, name + ' bound', all, 'rounds_bound') : [];
    return [
      ...series(name, name, all, cost), ...(bound.length > 0 ? [dashed(bound)] : [])
    ];
  });
  if (cost === 'speed_up' && shown.length > 0) datasets.push(idealLine(shown));
  const linear = ['speed_up', RIGHT_SHARE].includes(cost) ||
      shown.some((run) => run[cost] <= 0);
  plot('scaling-' + id, title, fixed.join(', '), 'line', {datasets}, {
    plugins: {tooltip: bandTooltip},
    scales: {
      x: scale,
      y: linear ? {type: 'linear', beginAtZero: true, ticks: {callback: short}} : {
        type: 'logarithmic',
        bounds: 'data',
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

function drawScaling() {
  const chosen = selectForScaling();
  drawLegend(chosen.shown);
  const figure = chooseFigure(chosen.shown);
  chosen.shown =
      chosen.shown.filter((run) => !view.getAll('hide').includes(run.variant));
  chosen.bounds = chooseBounds(chosen.shown);
  for (const cost of ['rounds', 'active_rounds', 'messages', 'seconds']) {
    drawCost(cost, cost, spaced(cost), chosen);
  }
  drawCost('memory', 'memory', 'peak memory in MiB', chosen);
  drawCost(
      'figure', figure,
      figure === 'size' ? 'size of the set' : spaced(figure.replace('result.', '')),
      chosen);
  byId('scaling-right').parentNode.hidden = FAULTS.length === 0;
  if (FAULTS.length > 0) {
    drawCost('right', RIGHT_SHARE, 'share of right runs',
             {...chosen, shown: withRightShares(chosen.shown, chosen.x)});
  }
  byId('scaling-speed_up').parentNode.hidden = chosen.x !== 'threads';
  if (chosen.x === 'threads') {
    drawCost('speed_up', 'speed_up', 'speed-up',
             {...chosen, shown: withSpeedUps(chosen.shown)});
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
    const failed = same.some((other) => other.error);
    const measured = same.filter((other) => cost in other);
    if (failed || measured.length === 0) {
      return {x: x + (failed ? ' (failed)' : ''), least: null, median: null, most: null};
    }
    const values = distinct(measured, cost);
    const digits = values.length === 1 && cost !== 'seconds' ? grouped(values[0]) : undefined;
    // The repeats are the samples here.
    const samples = measured.map((other) => ({value: other[cost]}));
    return {x, place: commit, digits, ...spread(samples, 'value')};
  });
  plot(
      'history', `${spaced(cost)} by commit`, run.name, 'line',
      {datasets: band(spaced(cost), colorOf(run.variant), points, true)}, {
        plugins: {tooltip: bandTooltip},
        scales: {
          x: {type: 'category', offset: true, title: {text: 'commit'},
              labels: points.map(({x}) => x)},
          // It does not start at zero, so that a small change shows.
          y: {grace: '10%', ticks: {callback: exact, precision: cost === 'seconds' ? undefined : 0}}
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
  const counted = entry.history.some((run) => 'instructions' in run);
  const cost = choose(
      'cost', [...PHASE_COSTS, ...(counted ? ['instructions'] : [])], 'rounds', drawRun);
  const run = entry.failure ?? entry.repeats.at(-1);
  byId('facts').textContent = facts(run);
  byId('facts').className = run.error ? 'failed' : '';
  // A run that failed has no phases, and instructions are counted for the whole.
  byId('phases').parentNode.hidden = Boolean(run.error) || !PHASE_COSTS.includes(cost);
  byId('history').parentNode.hidden = entry.history.every((other) => other.error);
  byId('cost').parentNode.hidden = byId('history').parentNode.hidden;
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
const text = (key) => ({key, value: (run) => run[key], show: (run) => run[key]});
const count = (key) => ({
  key,
  number: true,
  value: (run) => BigInt(run[key] ?? -1),
  show: (run) => key in run ? grouped(run[key]) : ''
});
const real = (key) => ({
  key,
  number: true,
  value: (run) => run[key] ?? -1,
  show: (run) => key in run ? short(run[key]) : ''
});
const unverified = (run) => 'result.violations' in run ? 'wrong' : 'unchecked';
const status = (run) => run.error || (run.verified ? 'verified' : unverified(run));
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
      const place = cell.cellIndex;
      drawTable();
      byId('head').cells[place].firstChild.focus();
    };
  }
}

// The runs that have every word of the filter somewhere, in any case.
function filteredRuns() {
  const words = (view.get('filter') ?? '').toLowerCase().split(/\s+/);
  return runs.filter((run) => {
    const about = [run.name, run.family, run.commit, run.date, status(run)]
                      .join(' ')
                      .toLowerCase();
    return words.every((word) => about.includes(word));
  });
}

let listed = [];  // In the table's order, also those beyond its last row.

function drawTable() {
  const order = view.get('sort') ?? '';
  const descending = order.startsWith('-');
  const sortedBy = order.slice(descending ? 1 : 0);
  drawHead(sortedBy, descending);

  const rows = listed = filteredRuns();
  const value = COLUMNS.get(sortedBy)?.value;
  if (value) {
    rows.sort((a, b) => {
      const sign = (value(a) > value(b)) - (value(a) < value(b));
      return descending ? -sign : sign;
    });
  }
  byId('shown').textContent = rows.length > MOST_ROWS ?
      `The first ${grouped(MOST_ROWS)} of ${grouped(rows.length)} runs.` :
      rows.length === 0 ? 'No run has all of these words.' :
      rows.length < runs.length ? `${grouped(rows.length)} of ${grouped(runs.length)} runs.` :
                                  '';
  byId('rows').replaceChildren();
  for (const run of rows.slice(0, MOST_ROWS)) {
    const row = element(byId('rows'), 'tr', '', run.error && 'failed');
    for (const column of COLUMNS.values()) {
      element(row, 'td', column.show(run), column.number && 'number');
    }
    // The button is for the keyboard, and its click reaches the row.
    row.cells[0].textContent = '';
    element(row.cells[0], 'button', run.variant).title = 'Show this run';
    row.onclick = () => {
      if (!getSelection().isCollapsed) return;
      remember('run', run.name);
      drawRun();
      byId('run').focus({preventScroll: true});
      byId('one-run').scrollIntoView();
    };
  }
}

// Draws everything that depends on the address.
function showView() {
  view = new URLSearchParams(location.hash.slice(1));
  choose('bands', ['least to most', '95% confidence'], 'least to most', refillBands);
  refillBands();
  byId('filter').value = view.get('filter') ?? '';
  drawTable();
  if (charted.length > 0) drawScaling();
  drawRun();
}

byId('summary').textContent =
    `${grouped(runs.length)} run${runs.length === 1 ? '' : 's'} from ${
        data.files.join(
            ', ')}; ${grouped(runs.filter((run) => run.error).length)} failed.`;
byId('filter').oninput = () => {
  remember('filter', byId('filter').value);
  drawTable();
};
byId('scaling').hidden = byId('bands').parentNode.hidden = charted.length === 0;
byId('nothing').hidden = charted.length > 0;
offerTable(byId('rows').parentNode, 'runs', () => [
  [...COLUMNS.keys()],
  ...listed.map((run) => [...COLUMNS.values()].map(
      (column) => column.key ? run[column.key] : column.show(run)))
]);
// A link to a heading has no '=', and leaves the view as it is.
window.onhashchange = () => {
  if (location.hash === '' || location.hash.includes('=')) showView();
};
drawNotes();
showView();
// By then the studies have added their tables.
document.addEventListener('DOMContentLoaded', () => {
  for (const table of byId('studies').querySelectorAll('table')) {
    offerTable(table, table.closest('section')?.querySelector('h2')?.textContent ?? 'table');
  }
});
