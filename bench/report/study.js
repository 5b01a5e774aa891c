// Runs the scripts of `report --study`, and gives them what they draw with. It
// builds on charts.js and page.js. docs/experiments.md describes `study`.
'use strict';

const study = (() => {
  // The newest record of each run that succeeded: of the results file with that
  // name, less its folder and extension, or of all files.
  function records(name) {
    const stem = (path) => path.replace(/^.*\//, '').replace(/\.[^.]*$/, '');
    const given =
        runs.filter((run) => name === undefined || stem(run.file) === name);
    if (given.length === 0) throw new Error(`no results file is named ${name}`);
    return [...groupBy(given, 'name').values()]
        .map((same) => same.reduce((a, b) => b.date >= a.date ? b : a))
        .filter((run) => !run.error)
        .map((run) => run.record);
  }

  // The records that have all the `wanted` values, such as {algorithm: 'luby',
  // k: 2}. A name is that of a parameter or else of a field, and `family` is a
  // graph's generator. Null, false and absent are the same.
  function select(items, wanted) {
    const valueOf = (record, name) => name === 'family' ?
        record.graph.source.split(':')[0] :
        record.parameters[name] ?? record[name];
    return items.filter(
        (record) => Object.entries(wanted).every(
            ([name, value]) =>
                (valueOf(record, name) ?? false) === (value ?? false)));
  }

  // [key, items] for each value of key(item), in increasing order.
  function groups(items, key) {
    const keyed = items.map((item) => ({key: key(item), item}));
    return [...groupBy(keyed, 'key')]
        .map(([value, same]) => [value, same.map(({item}) => item)])
        .sort(([a], [b]) => (a > b) - (a < b));
  }

  const spreadOf = (items, value) =>
      spread(items.map((item) => ({value: value(item)})), 'value');
  const median = (items, value) => spreadOf(items, value).median;
  const number = (x) => x >= 1e6 ? short(x) :
      x >= 100                   ? Math.round(x).toLocaleString('en-US') :
                                   String(Number(x.toPrecision(3)));

  // "8–10", or "8" if all agree.
  function range(items, value) {
    const {least, most} = spreadOf(items, value);
    return least === most ? number(least) : `${number(least)}–${number(most)}`;
  }

  // The median of y at each x, in a band from its least to its most. Records
  // with no y are left out.
  function line(label, items, x, y, style = {}) {
    const points = groups(items.filter((item) => (y(item) ?? null) !== null), x)
                       .map(([at, same]) => ({x: at, ...spreadOf(same, y)}));
    return {label, points, ...style};
  }

  // Where each value lies on the vertical axis. A logarithmic axis has no place
  // for 0, so zeros go on a floor below all other values, which is labelled 0.
  function verticalAxis(lines, linear) {
    const values = lines.flatMap(
        ({points}) =>
            points.flatMap(({least, median, most}) => [least, median, most]));
    const positive = values.filter((value) => value > 0);
    const least = positive.reduce((a, b) => Math.min(a, b), positive[0] ?? 1);
    const most = positive.reduce((a, b) => Math.max(a, b), least);
    const gap = Math.max(3, (most / least) ** 0.1);
    const floor = !linear && values.includes(0) ? least / gap : null;
    const place = (value) => value === 0 ? floor ?? 0 : value;
    // As a share of the axis.
    const distance = (a, b) => linear ?
        Math.abs(a - b) / most :
        Math.abs(Math.log(place(a) / place(b)) / Math.log(2 * most / least));
    return {least, most, floor, place, distance};
  }

  // Whether `one` runs along a stretch of `other`, or meets its only point.
  function coincide(one, other, axis) {
    const close = other.points.filter(
        ({x, median}) => one.points.some(
            (point) =>
                point.x === x && axis.distance(point.median, median) < 0.012));
    return close.length >= Math.min(2, other.points.length);
  }

  const darker = (color) => color.replace(
      /[0-9a-f]{2}/g,
      (part) => (parseInt(part, 16) >> 1).toString(16).padStart(2, '0'));

  // Earlier lines lie on top of later ones, and dashes on top of all. So a line
  // is drawn wider than any that would hide it, and dashes are darker
  // if they lie on a solid line.
  function datasetsOf(lines, xTitle, axis) {
    const depths = [];
    return lines.flatMap((one, index) => {
      const meets = (other, dashed) =>
          Boolean(other.dashed) === dashed && coincide(other, one, axis);
      const below = (depth, i) =>
          meets(lines[i], Boolean(one.dashed)) ? depth + 1 : 0;
      const depth = Math.max(0, ...depths.map(below));
      depths.push(depth);
      if (one.points.length === 0) return [];
      const color = COLORS[(one.color ?? index) % COLORS.length];
      const placed = one.points.map(
          (point) => ({...point, place: `${xTitle} = ${point.x}`}));
      const sets = band(one.label, color, placed, true, 0, axis.place);
      const medians = sets.pop();
      if (!one.dashed) {
        const size = {borderWidth: 2 + 4 * depth, pointRadius: 3 + 2 * depth};
        return [
          ...sets.map((set) => ({...set, order: 1})), {...medians, ...size}
        ];
      }
      return [{
        ...medians,
        order: -1,
        borderColor:
            lines.some((other) => meets(other, false)) ? darker(color) : color,
        backgroundColor: 'transparent',
        borderDash: [6, 6],
        borderWidth: 2 + 3 * depth,
        pointRadius: one.points.length > 1 ? 0 : 7 + 2 * depth
      }];
    });
  }

  function scaleOf(title, linear, whole) {
    const scale = {
      title: {display: true, text: title},
      ticks: {callback: short, precision: whole ? 0 : undefined}
    };
    return linear ? {...scale, type: 'linear', beginAtZero: true} :
                    {...scale, type: 'logarithmic', afterBuildTicks: logTicks};
  }

  function verticalScale(title, linear, {least, most, floor}) {
    const scale = scaleOf(title, linear);
    if (linear) return scale;
    const margin = Math.max(1.15, (most / least) ** 0.03);
    return {
      ...scale,
      bounds: 'data',
      // A confidence interval may reach beyond the least and the most.
      afterDataLimits: (axis) => {
        axis.min = Math.min(axis.min, floor ?? least) / margin;
        axis.max = Math.max(axis.max, most) * margin;
      },
      ticks: {callback: (value) => value === floor ? '0' : short(value)},
      afterBuildTicks: (axis) => {
        logTicks(axis);
        if (floor === null) return;
        const above = axis.ticks.filter(({value}) => value > least / margin);
        axis.ticks = [{value: floor}, ...above];
      }
    };
  }

  let charts = 0;
  function chart(parent, {title, subtitle = '', x, y, linear = '', lines}) {
    const last = parent.lastElementChild;
    const row =
        last.className === 'plots' ? last : element(parent, 'div', '', 'plots');
    const canvas = element(element(row, 'div', '', 'plot'), 'canvas');
    canvas.id = `study-${++charts}`;
    const axis = verticalAxis(lines, linear.includes('y'));
    const whole = lines.every(
        (one) => one.points.every((point) => Number.isInteger(point.x)));
    const labels = {
      boxHeight: 8,
      filter: (item) => item.text !== undefined,
      sort: (a, b) => a.datasetIndex - b.datasetIndex
    };
    const datasets = datasetsOf(lines, x, axis);
    plot(canvas.id, title, subtitle, 'line', {datasets}, {
      plugins: {
        tooltip: bandTooltip,
        legend: {display: true, position: 'bottom', labels, onClick: null}
      },
      scales: {
        x: {
          ...scaleOf(x, linear.includes('x'), whole),
          beginAtZero: false,
          bounds: 'data'
        },
        y: verticalScale(y, linear.includes('y'), axis)
      }
    });
  }

  // A cell is a text, or {text, mark, bold}. A mark is a sign after the text
  // that says what is special about it.
  function table(parent, head, rows) {
    const grid = element(element(parent, 'div', '', 'scroll'), 'table');
    const top = element(grid, 'tr');
    for (const name of head) element(top, 'th', name);
    for (const cells of rows) {
      const row = element(grid, 'tr');
      for (const cell of cells) {
        const shown = cell?.text ?? cell ?? '';
        const entry = element(
            row, 'td', cell?.mark ? `${shown} ${cell.mark}` : shown,
            cell?.mark && 'marked');
        if (cell?.bold === true) entry.style.fontWeight = 'bold';
      }
    }
  }

  // The opening stands above all sections, whichever script adds to it.
  const opening = element(byId('studies'), 'header');
  const introduction = element(opening, 'div');
  const headlines = element(opening, 'ul');
  const contents = element(opening, 'nav');
  contents.setAttribute('aria-label', 'Contents');
  contents.hidden = true;

  function open(title, ...paragraphs) {
    document.title = document.querySelector('h1').textContent = title;
    for (const words of paragraphs) element(introduction, 'p', words);
  }

  // The address after '#' holds the page's view, so a click leaves it alone.
  function link(parent, words, target) {
    const anchor = element(parent, 'a', words);
    anchor.href = '#' + target.id;
    anchor.onclick = (event) => {
      event.preventDefault();
      target.scrollIntoView();
    };
  }

  let sections = 0;
  function section(title) {
    const parent = element(byId('studies'), 'section');
    parent.id = `section-${++sections}`;
    element(parent, 'h2', title);
    if (sections === 1) element(contents, 'b', 'Contents');
    link(contents, title, parent);
    contents.hidden = sections < 2;
    const paragraph = (lead, words, className) => {
      const p = element(parent, 'p', '', className);
      element(p, 'b', lead);
      p.append(words);
    };
    return {
      headline: (lead, words) => {
        const item = element(headlines, 'li', '', 'headline');
        link(element(item, 'b'), lead, parent);
        item.append(' ', words);
      },
      claim: (words) => paragraph('Claim. ', words),
      note: (words) => element(parent, 'p', words),
      chart: (what) => chart(parent, what),
      table: (head, rows) => table(parent, head, rows),
      conclude: (words) => paragraph('Conclusion. ', words, 'conclusion')
    };
  }

  return {records, select, groups, median, number, range, line, open, section};
})();

// Each script has a scope of its own, and one that fails does not stop the
// next.
for (const {name, script} of data.studies) {
  // The source URL tells the script's own lines from those of this page.
  window.onerror = (message, source, line, column, error) => {
    const own = source === 'study' || error instanceof SyntaxError;
    const place = own ? ` in line ${line}` : '';
    element(
        byId('notes'), 'li', `The study ${name} failed${place}: ${message}`);
  };
  const code = document.createElement('script');
  code.textContent =
      `(() => {'use strict'; ${script}\n})();\n//# sourceURL=study`;
  document.body.append(code);
  window.onerror = null;
}
