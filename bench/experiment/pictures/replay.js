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
const byLabel = new Map(nodes.map((node, index) => [node.label, index]));
const state = {frame: 0, node: -1, timer: null};
let colors = [];

const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
const isSettled = node => node.frame <= state.frame;

function messagesOf(frame) {
  const cells = rounds[frame]?.[2] ?? [];
  const messages = [];
  for (let i = 0; i < cells.length; i += 4) {
    const [from, to, bits, value] = cells.slice(i, i + 4);
    for (const receiver of to < 0 ? nodes[from].neighbors : [to]) {
      messages.push({from, to: receiver, bits, value: texts[value]});
    }
  }
  return messages;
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
  const chosen = new Map([['', '#c9ced6']]);
  for (const [value, others] of touching) {
    if (chosen.has(value)) continue;
    const taken = new Set([...others].map(other => chosen.get(other)));
    const start = (chosen.size - 1) % palette.length;
    const order = [...palette.slice(start), ...palette.slice(0, start)];
    chosen.set(value, order.find(color => !taken.has(color)) ?? order[0]);
  }
  colors = nodes.map(node => node.member ? '#1d2430' : chosen.get(valueOf(node)));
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
  lines(messages.map(({from, to}) => [from, to]), '#f07f13', 0.08, 0.47);
  const radius = Math.max(2, 0.26 * scale);
  nodes.forEach((node, index) => {
    circle(index, radius, isSettled(node) ? colors[index] : '#8a93a1', 1.5);
    pen.fillStyle = isSettled(node) ? colors[index] : '#fff';
    pen.fill();
  });
  if (state.node >= 0) circle(state.node, radius + 4, '#c2185b', 2.5);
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

// What the node receives and sends in this round.
function showMail(messages) {
  const index = state.node;
  $('table').hidden = index < 0;
  $('mail').replaceChildren();
  $('output').textContent = index >= 0 ? outputText(index) : $('node').value ? 'There is no such node.' : '';
  if (index < 0) return;
  const add = (direction, other, {bits, value}) => {
    const row = $('mail').insertRow();
    for (const text of [direction, nodes[other].label, bits, value]) row.insertCell().textContent = text;
  };
  const now = BigInt(rounds[state.frame]?.[0] ?? data.end);
  const before = rounds[state.frame - 1];
  if (before) {
    const arrival = BigInt(before[0]) + 1n;
    for (const message of messagesOf(state.frame - 1)) {
      if (message.to === index) add(arrival === now ? 'from' : `in round ${arrival} from`, message.from, message);
    }
  }
  for (const message of messages) if (message.from === index) add('to', message.to, message);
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
  $('phase').value = round ? round[1] : -1;
  $('back').disabled = state.frame === 0;
  $('next').disabled = state.frame === last;
  draw(messages);
  showMail(messages);
}

function remember() {
  const view = new URLSearchParams({frame: state.frame});
  if (state.node >= 0) view.set('node', nodes[state.node].label);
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

function choose(label) {
  $('node').value = label;
  state.node = byLabel.get(label) ?? -1;
}

function readAddress() {
  const view = new URLSearchParams(location.hash.slice(1));
  choose(view.get('node') ?? '');
  go(parseInt(view.get('frame'), 10) || 0);
}

document.title = $('title').textContent = data.title;
$('omission').textContent = data.omission && `Too long to keep whole: ${data.omission}.`;
$('frame').max = last;
$('coloring').hidden = data.columns.length < 2;
data.columns.forEach((name, index) => $('column').add(new Option(name, index)));
for (const phase of new Set(rounds.map(round => round[1]))) $('phase').add(new Option(texts[phase], phase));
$('phase').add(new Option('the end', -1));

$('back').onclick = () => go(state.frame - 1);
$('next').onclick = () => go(state.frame + 1);
$('play').onclick = toggle;
$('frame').oninput = () => go(Number($('frame').value));
$('speed').onchange = () => state.timer !== null && play();
$('phase').onchange = () => {
  const first = rounds.findIndex(round => round[1] === Number($('phase').value));
  go(first < 0 ? last : first);
};
$('column').onchange = () => { chooseColors(); show(); };
$('node').oninput = () => { choose($('node').value); go(state.frame); };
$('picture').onclick = ({offsetX, offsetY}) => {
  const {scale, places} = fit();
  const distances = places.map(([x, y]) => Math.hypot(x - offsetX, y - offsetY));
  const least = Math.min(...distances);
  choose(least < Math.max(8, scale) ? nodes[distances.indexOf(least)].label : '');
  go(state.frame);
};
document.onkeydown = event => {
  if (event.target.matches('input, select') || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === 'ArrowLeft') go(state.frame - 1);
  if (event.key === 'ArrowRight') go(state.frame + 1);
  if (event.key === ' ' && !event.target.matches('button')) {
    event.preventDefault();
    toggle();
  }
};
window.onresize = show;
window.onhashchange = readAddress;
chooseColors();
readAddress();
