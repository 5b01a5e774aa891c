// What every chart and table of the report is drawn with. saving.js, page.js and
// study.js build on it. Names from the results only ever become text nodes.
'use strict';

const byId = (id) => document.getElementById(id);
const COLORS = [
  '#1f6fb4', '#e8710a', '#1e8e3e', '#d02f2f', '#8a4fc7', '#8c564b', '#d6409f',
  '#5f6b7a', '#a39b00', '#0fa3b1', '#15306b', '#000000'
];
// When the colours run out, the shape of the points tells series apart.
const SHAPES = ['circle', 'rect', 'triangle', 'rectRot', 'crossRot', 'cross'];
const SHAPE_SIGNS = ['●', '■', '▲', '◆', '✕', '+'];
const shapeOf = (index) => Math.floor(index / COLORS.length) % SHAPES.length;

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

// For a tooltip, where no digit of a count may be lost.
const exact = (x) => x.toLocaleString(
    'en-US',
    Math.abs(x) >= 1000 ? {maximumFractionDigits: 1} :
                          {maximumSignificantDigits: 4});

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

// The least, median and most of the items' `cost`. `samples` are its independent
// values: repeats of one seed on one graph count as one, by their mean.
function spread(items, cost) {
  const values = items.map((item) => Number(item[cost])).sort((a, b) => a - b);
  const size = values.length;
  const median = (values[(size - 1) >> 1] + values[size >> 1]) / 2;
  const keyed =
      items.map((item, i) => ({name: item.name ?? i, value: Number(item[cost])}));
  const samples = [...groupBy(keyed, 'name').values()].map(
      (same) => meanOf(same.map(({value}) => value)));
  return {least: values[0], median, most: values[size - 1], samples};
}

const meanOf = (values) => values.reduce((a, b) => a + b, 0) / values.length;

// The mean, and its 95% confidence interval by Student's t distribution. One
// sample gives no interval.
function confidence(samples) {
  const mean = meanOf(samples);
  const f = samples.length - 1;
  if (f === 0) return {low: mean, middle: mean, high: mean};
  const t = [
    12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228
  ][f - 1] ?? 1.96 + 2.372 / f + 2.823 / f ** 2;
  const margin = t * Math.sqrt(meanOf(samples.map((x) => (x - mean) ** 2)) / f);
  return {low: mean - margin, middle: mean, high: mean + margin};
}

const showsConfidence = () => byId('bands').value === '95% confidence';

function bandAt(point) {
  return showsConfidence() && point.samples ?
      confidence(point.samples) :
      {low: point.least, middle: point.median, high: point.most};
}

// A line through the middles of `points`, over their band. If they are not
// `joined`, each has a bar of its own in place of the band. A dataset's `refill`
// gives its data, which depend on the kind of band that is chosen.
// `lift` may move a value to where the axis has room for it.
function band(label, color, points, joined, shape = 0, lift = (y) => y) {
  const place = (point, key) => {
    const y = bandAt(point)[key];
    // A logarithmic axis has no room for an interval that reaches below zero.
    return {...point, y: lift(point.least < 0 ? y : Math.max(y, point.least / 4))};
  };
  const dataset = (refill, style) => ({...style, refill, data: refill()});
  const at = (key) => () => points.map((point) => place(point, key));
  const faint = {borderWidth: 0, pointRadius: 0, pointHitRadius: 0};
  const middles = dataset(at('middle'), {
    label,
    showLine: joined,
    borderColor: color,
    backgroundColor: color,
    borderWidth: 2,
    pointStyle: SHAPES[shape],
    pointRadius: joined && shape === 0 ? 3 : 4,
    pointHitRadius: 6
  });
  if (joined) {
    return [
      dataset(at('low'), faint),
      dataset(at('high'), {...faint, fill: '-1', backgroundColor: color + '30'}),
      middles
    ];
  }
  const ends = () => points.flatMap(
      (point) => [place(point, 'low'), place(point, 'high'), {x: point.x, y: null}]);
  return [
    dataset(ends, {...faint, borderWidth: 9, borderColor: color + '40'}), middles
  ];
}

function refillBands() {
  for (const chart of Object.values(Chart.instances)) {
    for (const set of chart.data.datasets) {
      if (set.refill) set.data = set.refill();
    }
    chart.update();
  }
}

const bandTooltip = {
  filter: (item) => item.dataset.label !== undefined,
  callbacks: {
    title: (items) => items[0]?.raw.place ?? '',
    label: ({dataset, raw}) => {
      const {low, middle, high} = bandAt(raw);
      return `${dataset.label}: ${raw.digits ?? exact(middle)}` +
          (low === high ? '' : ` (${exact(low)} to ${exact(high)})`);
    }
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
  offerChart(canvas);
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
