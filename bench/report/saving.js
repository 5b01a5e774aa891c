// Buttons that save a chart as SVG or CSV, and a table as CSV.
'use strict';

function download(title, extension, type, text) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], {type}));
  const stem = title.replace(/[^\p{L}\p{N}]+/gu, '-').replace(/^-|-$/g, '');
  link.download = `${stem.slice(0, 80) || 'lockstep'}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// An apostrophe keeps a spreadsheet from taking a text for a formula. Some split
// a row at each semicolon, so a cell may also start after one.
function csvText(rows) {
  const cell = (value) => {
    let text = String(value ?? '');
    if (!Number.isFinite(Number(text))) {
      text = text.replace(/(^|[;\r\n])([\s"]*)(?=[=+\-@])/g, '$1$2\'');
    }
    return /[",;\r\n]/.test(text) ? `"${text.replace(/"/g, '""')}"` : text;
  };
  return rows.map((row) => row.map(cell).join(',') + '\n').join('');
}

const titleOf = (chart) => String(chart.options.plugins.title.text);
const seriesOf = (chart) =>
    chart.data.datasets.filter((set) => set.label !== undefined);

function chartCsv(chart) {
  if (chart.config.type === 'bar') {
    return csvText([
      ['name', ...seriesOf(chart).map((set) => set.label)],
      ...chart.data.labels.map(
          (name, i) => [name, ...seriesOf(chart).map((set) => set.data[i])])
    ]);
  }
  const rows = seriesOf(chart).flatMap((set) => set.data.map((point) => {
    const {low, middle, high} = point.samples ? confidence(point.samples) : {};
    const interval = point.samples?.length > 1 ? [low, high] : ['', ''];
    return [
      set.label, point.name ?? point.x, point.least, point.digits?.replace(/,/g, '') ?? point.median,
      point.most, middle, ...interval, point.samples?.length
    ];
  }));
  const x = chart.options.scales.x.title.text || 'x';
  return csvText([
    ['series', x, 'least', 'median', 'most', 'mean', 'low_95', 'high_95', 'samples'],
    ...rows
  ]);
}

// Redraws what Chart.js has laid out, so that the file has real lines and text.
class Figure {
  constructor(chart) {
    this.chart = chart;
    this.root = document.createElementNS('http://www.w3.org/2000/svg', 'svg');
    this.paper = this.add('rect', {fill: '#fff'});
  }

  add(tag, attributes, text) {
    const node = document.createElementNS(this.root.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) {
      node.setAttribute(
          name, typeof value === 'number' ? Number(value.toFixed(2)) : value);
    }
    // XML has no way to write these characters.
    if (text !== undefined) {
      node.textContent =
          String(text).replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, '\ufffd');
    }
    return this.root.appendChild(node);
  }

  text(words, x, y, anchor, more = {}) {
    this.add('text', {x, y, 'text-anchor': anchor, fill: '#333', ...more}, words);
  }

  // Programs for vector graphics do not all know colours of eight digits.
  static paint(kind, color) {
    const faint = /^#[0-9a-f]{8}$/i.test(color);
    return {
      [kind]: faint ? color.slice(0, 7) : color === 'transparent' ? 'none' : color,
      [kind + '-opacity']: faint ? parseInt(color.slice(7), 16) / 255 : 1
    };
  }

  // A point that is skipped breaks the line.
  static path(points) {
    return points
        .map(({x, y, skip}, i) => skip ? '' :
            `${i === 0 || points[i - 1].skip ? 'M' : 'L'}${x.toFixed(1)} ${y.toFixed(1)}`)
        .join('');
  }

  stroke(points, set) {
    this.add('path', {
      d: Figure.path(points),
      fill: 'none',
      ...Figure.paint('stroke', set.borderColor),
      'stroke-width': set.borderWidth,
      'stroke-dasharray': set.borderDash?.join(' ') || 'none'
    });
  }

  marker({x, y}, set) {
    const r = set.pointRadius;
    if (!(r > 0)) return;
    const outline = {
      rect: `m${-0.7 * r} ${-0.7 * r}h${1.4 * r}v${1.4 * r}h${-1.4 * r}z`,
      triangle: `m0 ${-r}l${0.87 * r} ${1.5 * r}h${-1.74 * r}z`,
      rectRot: `m0 ${-r}l${r} ${r}l${-r} ${r}l${-r} ${-r}z`,
      crossRot: `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
      cross: `m${-r} 0h${2 * r}m${-r} ${-r}v${2 * r}`,
      line: `m${-r} 0h${2 * r}`
    }[set.pointStyle];
    const style = {
      ...Figure.paint('fill', set.backgroundColor),
      ...Figure.paint('stroke', set.borderColor),
      'stroke-width': 1.5
    };
    outline ? this.add('path', {d: Figure.path([{x, y}]) + outline, ...style}) :
              this.add('circle', {cx: x, cy: y, r, ...style});
  }

  axis(scale) {
    const {left, right, top, bottom} = this.chart.chartArea;
    const grid = {borderColor: '#e3e3e3', borderWidth: 1};
    const turned = (angle, x, y) => ({transform: `rotate(${-angle} ${x} ${y})`});
    scale.ticks.forEach(({label}, i) => {
      const at = scale.getPixelForTick(i);
      if (!scale.isHorizontal()) {
        this.stroke([{x: left, y: at}, {x: right, y: at}], grid);
        return this.text(label ?? '', left - 6, at + 4, 'end');
      }
      this.stroke([{x: at, y: top}, {x: at, y: bottom}], grid);
      const angle = scale.labelRotation;
      this.text(
          label ?? '', at, bottom + 16, angle ? 'end' : 'middle',
          turned(angle, at, bottom + 16));
    });
    const {display, text} = scale.options.title;
    if (!display) return;
    const [x, y] = scale.isHorizontal() ? [(left + right) / 2, scale.bottom - 6] :
                                          [scale.left + 14, (top + bottom) / 2];
    this.text(text, x, y, 'middle', turned(scale.isHorizontal() ? 0 : 90, x, y));
  }

  dataset(set, index) {
    const marks = (i) => this.chart.getDatasetMeta(i).data;
    const points = marks(index);
    if (this.chart.config.type === 'bar') {
      for (const {x, y, base, height} of points) {
        this.add('rect', {
          x: base, y: y - height / 2, width: Math.max(0, x - base), height,
          ...Figure.paint('fill', set.backgroundColor)
        });
      }
      return;
    }
    if (set.fill === '-1') {
      const around = [...points, ...[...marks(index - 1)].reverse()];
      this.add('path', {
        d: Figure.path(around.filter((point) => !point.skip)),
        ...Figure.paint('fill', set.backgroundColor)
      });
    }
    if (set.borderWidth > 0 && set.showLine !== false) this.stroke(points, set);
    for (const point of points) {
      if (!point.skip) this.marker(point, set);
    }
  }

  // Returns where it ends.
  legend(top) {
    if (this.chart.config.type === 'bar') return top;
    let [x, y] = [12, top + 18];
    for (const set of seriesOf(this.chart)) {
      const width = 46 + 6.6 * set.label.length;
      if (x > 12 && x + width > this.chart.width) [x, y] = [12, y + 18];
      if (set.showLine !== false) {
        this.stroke([{x, y: y - 4}, {x: x + 24, y: y - 4}], set);
      }
      this.marker({x: x + 12, y: y - 4}, set);
      this.text(set.label, x + 30, y, 'start');
      x += width;
    }
    return y + 10;
  }

  toString() {
    const {chart} = this;
    this.text(titleOf(chart), chart.width / 2, 20, 'middle', {'font-weight': 'bold'});
    this.text(chart.options.plugins.subtitle.text, chart.width / 2, 35, 'middle');
    Object.values(chart.scales).forEach((scale) => this.axis(scale));
    // As on the page, the first dataset is drawn last, and lies on top.
    for (const {index} of chart.getSortedVisibleDatasetMetas().reverse()) {
      this.dataset(chart.data.datasets[index], index);
    }
    const size = {
      width: Math.ceil(chart.width),
      height: Math.ceil(this.legend(chart.scales.x.bottom))
    };
    for (const [name, value] of Object.entries(size)) {
      this.paper.setAttribute(name, value);
      this.root.setAttribute(name, value);
    }
    this.root.setAttribute('viewBox', `0 0 ${size.width} ${size.height}`);
    this.root.setAttribute('font-family', 'Helvetica, Arial, sans-serif');
    this.root.setAttribute('font-size', 12);
    return new XMLSerializer().serializeToString(this.root) + '\n';
  }
}

function offerChart(canvas) {
  if (canvas.parentNode.querySelector('.save')) return;
  const buttons = element(canvas.parentNode, 'span', undefined, 'save');
  for (const [kind, type, text] of [
           ['SVG', 'image/svg+xml', (chart) => String(new Figure(chart))],
           ['CSV', 'text/csv', chartCsv]]) {
    const button = element(buttons, 'button', kind);
    button.title = `Save this chart as ${kind}`;
    button.onclick = () => {
      const chart = Chart.getChart(canvas);
      download(titleOf(chart), kind.toLowerCase(), type, text(chart));
    };
  }
}

// `rows` returns the cells to save. By default they are those that are shown,
// without the commas between thousands.
function offerTable(table, title, rows) {
  const shown = () => [...table.rows].map(
      (row) => [...row.cells].map(
          ({textContent: text}) =>
              /^\d{1,3}(,\d{3})+$/.test(text) ? text.replace(/,/g, '') : text));
  const button = document.createElement('button');
  button.textContent = 'Save the table as CSV';
  button.className = 'save-table';
  button.onclick = () =>
      download(title, 'csv', 'text/csv', csvText((rows ?? shown)()));
  (table.closest('.scroll') ?? table).after(button);
}
