// Messages, bits and narrow bandwidths, from bandwidth.sweep and beta.sweep.
const {groups, line, median, number, select} = study;
const largest = (name) =>
    groups(study.records(name), (r) => r.graph.nodes).at(-1)[1];
const narrow = largest('bandwidth');
const dense = largest('beta');
const rounds = (r) => r.rounds;
const bits = (r) => r.bits;

const POWER = {
  label: 'power-mis (new)',
  wanted: {algorithm: 'power-mis'}
};
const BETA = {
  label: 'beta-ruling --beta 3 (new)',
  wanted: {algorithm: 'beta-ruling', beta: 3}
};
const LUBY = {
  label: 'luby',
  wanted: {algorithm: 'luby', priorities: null}
};
const BITWISE = {
  label: 'luby --priorities bitwise',
  wanted: {algorithm: 'luby', priorities: 'bitwise'}
};
const RANDOMIZED = [POWER, LUBY, BITWISE, BETA];
const DETERMINISTIC = [
  {label: 'det-ruling (new)', wanted: {algorithm: 'det-ruling'}},
  {label: 'digit-ruling --digits 2', wanted: {algorithm: 'digit-ruling'}}
];

const page = study.section('4. Messages, bits and narrow edges');
page.claim(`The paper counts only rounds. But its randomized algorithms mostly
    beep, which takes one bit, where Luby's sends a random priority and an ID.
    So they should gain when bits are counted, or when an edge carries few in
    a round.`);
page.note(`Some of that gain is only the length of the priorities, up to 52
    bits here. luby --priorities bitwise is the fairer rival: it draws short
    ones, and compares them bit by bit with beeps. From k = 3 on, a beep that
    its sender must tell from an echo carries two IDs. All figures are medians
    as run. beta-ruling solves an easier problem than the others, with three
    times the domination.`);

const source = narrow[0].graph.source;
function chart(title, k, racers) {
  page.chart({
    title,
    subtitle: `${source}, k = ${k}`,
    x: 'bandwidth in bits',
    y: 'rounds',
    lines: racers.map(
        ({label, wanted}) => line(
            label, select(narrow, {...wanted, k}), (r) => r.bandwidth, rounds))
  });
}
for (const k of [1, 2, 3]) chart('With randomness', k, RANDOMIZED);
chart('Without randomness', 2, DETERMINISTIC);

function costs(records, racers) {
  const {graph, bandwidth} = records[0];
  page.table(
      [
        `${graph.source}, k = 2, bandwidth ${bandwidth}`, 'rounds', 'messages',
        'bits', 'domination'
      ],
      racers.map(
          ({label, wanted}) =>
              [{text: label, bold: label.endsWith('(new)')},
               ...[rounds, (r) => r.messages, bits, (r) => r.result.domination]
                   .map(
                       (cost) =>
                           number(median(select(records, wanted), cost)))]));
}
const wide = select(narrow, {k: 2, bandwidth: 80});
costs(wide, [...RANDOMIZED, ...DETERMINISTIC]);
costs(dense, RANDOMIZED);

const atOneBit = ({wanted}, k) =>
    number(median(select(narrow, {...wanted, k, bandwidth: 1}), rounds));
const trio = (k) => `${atOneBit(POWER, k)} rounds, luby ${atOneBit(LUBY, k)}
    and bitwise luby ${atOneBit(BITWISE, k)}`;
const share = (records, ours, rival) => {
  const [own, other] =
      [ours, rival].map(({wanted}) => median(select(records, wanted), bits));
  return number(Number((100 * own / other).toPrecision(2))) + '%';
};
const shares = (records, ours) =>
    `${share(records, ours, LUBY)} of the bits of luby, and
    ${share(records, ours, BITWISE)} of those of bitwise luby`;

page.headline(
    'On edges of one bit.', `For k = 2, power-mis takes ${trio(2)}, which
    compares short priorities. For k = 3, power-mis takes ${trio(3)}.`);
page.headline(
    'In bits sent.', `On a dense graph with k = 2, the new beta-ruling, which
    allows three times the domination, sends ${shares(dense, BETA)}.`);
page.conclude(`With one bit a round and k = 1, power-mis takes ${trio(1)}. For
    k = 2 it takes ${trio(2)}, and for k = 3 it takes ${trio(3)}. For k = 2 it
    sends ${shares(wide, POWER)} on gnm. On the dense graph it sends
    ${shares(dense, POWER)}, and beta-ruling sends ${shares(dense, BETA)}.`);
