'use strict';
// A frame is an active round, and the last frame is the end of the run. The
// address keeps the frame and the chosen node, as in #frame=3&node=a. Text from
// the run is only ever set as textContent.

const $ = id => document.getElementById(id);
const data = JSON.parse($('data').textContent);
const {nodes, rounds, texts} = data;
const last = rounds.length;
const palette = ['#5b9fd8', '#e3c53f', '#62b862', '#e27474', '#a27fd6', '#48bdb3',
                 '#b98a63', '#e888c6', '#9aad3e', '#3f66b0'];
const [MESSAGE, SENT, RECEIVED, MEMBER, NO_VALUE] = ['#f07f13', '#c2185b', '#1565c0', '#1d2430', '#c9ced6'];
const MOST_ROWS = 2000;
// `history` has every message from or to the chosen node, each with its frame.
const state = {frame: 0, node: -1, matches: [], history: [], timer: null};
let colors = [];

const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
const isSettled = node => node.frame <= state.frame;

// With a `node`, only those from or to it.
function messagesOf(frame, node) {
  const cells = rounds[frame]?.[2] ?? [];
  const messages = [];
  for (let i = 0; i < cells.length; i += 4) {
    const [from, to, bits, value] = cells.slice(i, i + 4);
    for (const receiver of to < 0 ? nodes[from].neighbors : [to]) {
      if (node !== undefined && node !== from && node !== receiver) continue;
      messages.push({frame, from, to: receiver, bits, value: texts[value]});
    }
  }
  return messages;
}

// The numbers of a message, under the names that its phase gives them.
function valueText({frame, value}) {
  const names = data.notes[rounds[frame][1]]?.fields ?? [];
  const parts = value.split(' ');
  if (names.length === 0) return value;
  if (value.startsWith('0x')) return `${names.join(', ')}: ${value}`;
  return parts.length === names.length ? parts.map((part, i) => `${names[i]} ${part}`).join(', ') : value;
}

function showKey(byValue) {
  const name = data.columns[Number($('column').value)];
  const values = [...byValue].filter(([value]) => value !== '');
  const entries = [['━', MESSAGE, 'a message'], ['━', SENT, 'sent by the chosen node'],
                   ['━', RECEIVED, 'sent to it'], ['○', '#8a93a1', 'output not final']];
  if (data.isSet) entries.push(['●', MEMBER, 'in the set']);
  if (data.chosen.length > 0) entries.push(['━', MEMBER, 'a chosen edge']);
  if (colors.includes(NO_VALUE)) entries.push(['●', NO_VALUE, data.isSet ? 'not in the set' : 'no value']);
  values.sort(([a], [b]) => a.localeCompare(b, 'en', {numeric: true}));
  for (const [value, color] of values.slice(0, 30)) entries.push(['●', color, `${name} ${value}`]);
  if (values.length > 30) entries.push(['', '', `and ${values.length - 30} more values, in the same colours`]);
  $('key').replaceChildren(...entries.map(([sign, color, meaning]) => {
    const [entry, mark] = [document.createElement('span'), document.createElement('i')];
    mark.textContent = sign;
    mark.style.color = color;
    entry.append(mark, meaning);
    return entry;
  }));
}

// Values that touch get different colours while the palette lasts.
function chooseColors() {
  const column = Number($('column').value);
  const valueOf = node => node.values[column] ?? '';
  const touching = new Map();
  for (const node of nodes) {
    if (!touching.has(valueOf(node))) touching.set(valueOf(node), new Set());
    for (const other of node.neighbors) touching.get(valueOf(node)).add(valueOf(nodes[other]));
  }
  const chosen = new Map([['', NO_VALUE]]);
  for (const [value, others] of touching) {
    if (chosen.has(value)) continue;
    const taken = new Set([...others].map(other => chosen.get(other)));
    const start = (chosen.size - 1) % palette.length;
    const order = [...palette.slice(start), ...palette.slice(0, start)];
    chosen.set(value, order.find(color => !taken.has(color)) ?? order[0]);
  }
  colors = nodes.map(node => node.member ? MEMBER : chosen.get(valueOf(node)));
  showKey(chosen);
}

// The pixels per unit of the layout, and each node's place in the canvas.
function fit() {
  const {clientWidth, clientHeight} = $('picture');
  const width = Math.max(0, ...nodes.map(node => node.x));
  const height = Math.max(0, ...nodes.map(node => node.y));
  const scale = Math.min(70, clientWidth / (width + 2), clientHeight / (height + 2));
  return {scale, places: nodes.map(node => [clientWidth / 2 + scale * (node.x - width / 2),
                                            clientHeight / 2 + scale * (node.y - height / 2)])};
}

function draw(messages) {
  const canvas = $('picture');
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  const {scale, places} = fit();
  const lines = (pairs, color, width, share) => {
    pen.beginPath();
    for (const [a, b] of pairs) {
      const [x, y] = places[a];
      pen.moveTo(x, y);
      pen.lineTo(x + share * (places[b][0] - x), y + share * (places[b][1] - y));
    }
    pen.strokeStyle = color;
    pen.lineWidth = Math.max(0.6, width * scale);
    pen.stroke();
  };
  const circle = (index, radius, color, width) => {
    pen.beginPath();
    pen.arc(...places[index], radius, 0, 2 * Math.PI);
    pen.strokeStyle = color;
    pen.lineWidth = width;
    pen.stroke();
  };
  lines(nodes.flatMap((node, a) => node.neighbors.filter(b => a < b).map(b => [a, b])), '#d5d9e0', 0.03, 1);
  lines(data.chosen.filter(ends => ends.every(end => isSettled(nodes[end]))), '#1d2430', 0.16, 1);
  const ends = some => some.map(({from, to}) => [from, to]);
  lines(ends(messages), MESSAGE, 0.08, 0.47);
  lines(ends(messages.filter(({from}) => from === state.node)), SENT, 0.18, 0.47);
  lines(ends(messages.filter(({to}) => to === state.node)), RECEIVED, 0.18, 0.47);
  const radius = Math.max(2, 0.26 * scale);
  nodes.forEach((node, index) => {
    circle(index, radius, isSettled(node) ? colors[index] : '#8a93a1', 1.5);
    pen.fillStyle = isSettled(node) ? colors[index] : '#fff';
    pen.fill();
  });
  for (const index of state.matches) circle(index, radius + 4, SENT, index === state.node ? 2.5 : 1);
}

function outputText(index) {
  const node = nodes[index];
  if (!isSettled(node)) return node.round ? 'Its output is not final yet.' : 'It never sets its output, so that is shown at the end.';
  const parts = data.columns.map((name, i) => `${name} ${node.values[i] || 'none'}`);
  if (data.isSet) parts.unshift(node.member ? 'in the set' : 'not in the set');
  for (const [a, b] of data.chosen) {
    if (a === index || b === index) parts.push(`edge to ${nodes[a + b - index].label}`);
  }
  return `Output${node.round ? ` since round ${node.round}` : ''}: ${parts.join(', ') || 'none'}.`;
}

function searchText() {
  if (state.node >= 0) return outputText(state.node);
  if ($('node').value === '') return '';
  if (state.matches.length === 0) return 'No node has that in its name.';
  const some = state.matches.slice(0, 5).map(index => nodes[index].label).join(', ');
  return `${state.matches.length} nodes match: ${some}${state.matches.length > 5 ? ', …' : ''}. Enter chooses the first.`;
}

// The chosen node's whole history, or else what it has just received and what is
// sent from and to it in this round.
const listedMail = () => state.history.filter(({frame, to}) =>
    $('whole').checked || frame === state.frame || (frame === state.frame - 1 && to === state.node));

function mailCells(message) {
  const sent = message.from === state.node;
  return [rounds[message.frame][0], sent ? 'to' : 'from', nodes[sent ? message.to : message.from].label,
          message.bits, valueText(message)];
}

function showMail() {
  $('table').hidden = $('scope').hidden = state.node < 0;
  $('output').textContent = searchText();
  const mail = listedMail();
  const now = Math.max(0, mail.findLastIndex(({frame}) => frame < state.frame));
  const first = Math.max(0, Math.min(now - MOST_ROWS / 2, mail.length - MOST_ROWS));
  $('cut').textContent = mail.length > MOST_ROWS ? `These are the ${MOST_ROWS} of ${mail.length} messages around this round.` : '';
  $('mail').replaceChildren();
  for (const message of mail.slice(first, first + MOST_ROWS)) {
    const row = $('mail').insertRow();
    const [round, ...rest] = mailCells(message);
    if (message.frame === state.frame) row.className = 'now';
    const button = row.insertCell().appendChild(document.createElement('button'));
    button.textContent = round;
    button.onclick = () => go(message.frame);
    for (const text of rest) row.insertCell().textContent = text;
  }
}

// An apostrophe keeps a spreadsheet from taking a label for a formula.
function saveMail() {
  const cell = value => `"${String(value).replace(/(^|;)([\s"]*)(?=[=+@]|-(?!\d+$))/g, "$1$2'").replace(/"/g, '""')}"`;
  const rows = [['round', 'mail', 'node', 'bits', 'value'], ...listedMail().map(mailCells)];
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob(rows.map(row => row.map(cell).join(',') + '\n'), {type: 'text/csv'}));
  link.download = 'messages.csv';
  link.click();
}

// The frame of the chosen node's next message, or with -1 its previous one.
function nearestMessage(direction) {
  const beyond = ({frame}) => (frame - state.frame) * direction > 0;
  return (direction > 0 ? state.history.find(beyond) : state.history.findLast(beyond))?.frame;
}

function show() {
  const messages = messagesOf(state.frame);
  const round = rounds[state.frame];
  const bits = messages.reduce((sum, message) => sum + message.bits, 0);
  const settled = `${nodes.filter(isSettled).length} of ${nodes.length} outputs final`;
  $('round').textContent = round ? `Round ${round[0]}, phase ${texts[round[1]]}` : `The end, in round ${data.end}`;
  $('counts').textContent = !round ? settled :
      `active round ${state.frame + 1} of ${last}; ${counted(messages.length, 'message')}, ${counted(bits, 'bit')}; ${settled}`;
  $('frame').value = state.frame;
  $('about').textContent = round ? data.notes[round[1]]?.about ?? '' : '';
  $('phase').value = stretches.findLast(first => first <= state.frame);
  $('earlier').disabled = nearestMessage(-1) === undefined;
  $('later').disabled = nearestMessage(1) === undefined;
  $('back').disabled = state.frame === 0;
  $('next').disabled = state.frame === last;
  draw(messages);
  showMail();
}

function remember() {
  const view = new URLSearchParams({frame: state.frame});
  if (state.node >= 0) view.set('node', nodes[state.node].label);
  if ($('whole').checked) view.set('history', 'all');
  history.replaceState(null, '', `#${view}`);
}

function pause() {
  clearInterval(state.timer);
  state.timer = null;
  $('play').textContent = 'Play';
}

function go(frame) {
  pause();
  state.frame = Math.max(0, Math.min(last, frame));
  show();
  remember();
}

function play() {
  pause();
  if (state.frame === last) go(0);
  const speed = Number($('speed').value);
  const stride = Math.ceil(speed / 30);
  $('play').textContent = 'Pause';
  state.timer = setInterval(() => {
    state.frame += stride;
    state.frame < last ? show() : go(last);
  }, 1000 * stride / speed);
}

const toggle = () => state.timer === null ? play() : go(state.frame);

// A node is chosen by its exact name, or by any part, in any case, that only it has.
function choose(typed) {
  const part = typed.toLowerCase();
  const find = test => [...nodes.keys()].filter(index => test(nodes[index].label));
  const containing = typed === '' ? [] : find(label => label.toLowerCase().includes(part));
  state.matches = [find(label => label === typed), find(label => label.toLowerCase() === part), containing]
                      .find(found => found.length > 0) ?? [];
  state.node = state.matches.length === 1 ? state.matches[0] : -1;
  state.history = state.node < 0 ? [] : rounds.flatMap((round, frame) => messagesOf(frame, state.node));
  $('labels').replaceChildren(...containing.slice(0, 20).map(index => new Option('', nodes[index].label)));
}

function chooseNode(index) {
  choose($('node').value = nodes[index]?.label ?? '');
  go(state.frame);
}

function readAddress() {
  const view = new URLSearchParams(location.hash.slice(1));
  $('whole').checked = view.has('history');
  choose($('node').value = view.get('node') ?? '');
  go(parseInt(view.get('frame'), 10) || 0);
}

document.title = $('title').textContent = data.title;
$('omission').textContent = data.omission && `Too long to keep whole: ${data.omission}.`;
$('frame').max = last;
$('coloring').hidden = data.columns.length < 2;
data.columns.forEach((name, index) => $('column').add(new Option(name, index)));
// The first frame of each stretch of one phase, and then the end.
const stretches = [...rounds.keys(), last].filter(frame => rounds[frame]?.[1] !== rounds[frame - 1]?.[1] || frame === last);
for (const frame of stretches) {
  $('phase').add(new Option(frame === last ? 'the end' : `round ${rounds[frame][0]}: ${texts[rounds[frame][1]]}`, frame));
}

$('back').onclick = () => go(state.frame - 1);
$('next').onclick = () => go(state.frame + 1);
$('play').onclick = toggle;
$('frame').oninput = () => go(Number($('frame').value));
$('speed').onchange = () => state.timer !== null && play();
$('phase').onchange = () => go(Number($('phase').value));
$('column').onchange = () => { chooseColors(); show(); };
$('node').oninput = () => { choose($('node').value); go(state.frame); };
$('whole').onchange = () => go(state.frame);
$('save').onclick = saveMail;
$('earlier').onclick = () => go(nearestMessage(-1) ?? state.frame);
$('later').onclick = () => go(nearestMessage(1) ?? state.frame);
$('picture').onclick = ({offsetX, offsetY}) => {
  const {scale, places} = fit();
  const distances = places.map(([x, y]) => Math.hypot(x - offsetX, y - offsetY));
  const least = Math.min(...distances);
  chooseNode(least < Math.max(8, scale) ? distances.indexOf(least) : -1);
};
// The box for a node keeps the keys only while it is needed for typing: Enter
// leaves it, and so does an arrow key once it names a node. Menus keep the keys
// for up and down.
document.onkeydown = event => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const step = {ArrowLeft: -1, ArrowRight: 1}[event.key];
  if (event.target === $('node')) {
    if (event.key === 'Enter' && state.matches.length > 0) chooseNode(state.matches[0]);
    if (event.key !== 'Enter' && !(step && state.node >= 0)) return;
    $('node').blur();
  }
  const action = step ? () => go(state.frame + step) : {
    n: $('later').onclick,
    p: $('earlier').onclick,
    ' ': event.target.matches('button, [type=checkbox]') ? undefined : toggle,
  }[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  action();
};
new ResizeObserver(() => draw(messagesOf(state.frame))).observe($('picture'));
window.onhashchange = readAddress;
chooseColors();
readAddress();
