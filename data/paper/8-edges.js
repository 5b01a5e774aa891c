// The tightness of Lemma 4.2, from edges.sweep.
const {groups, line, number} = study;
const all = study.records('edges');
const members = (r) => r.result.size;
const load = (r) =>
    r.phases.find(({name}) => name === 'deliver').heaviest_edge_bits;
const [broadcast, each] = [true, false].map(
    (flag) => all.filter((r) => r.parameters.broadcast === flag));

const page = study.section('8. The load on one edge');
page.claim(`If a node has P members of Q nearby, a broadcast from each puts P
    messages on an edge, and a message from each to each (a Q-message) P²/4.
    So Lemma 4.2, whose rounds grow with P and with P², is tight.`);
page.note(`The graph is that of the paper's Figure 1: two joined hubs with P/2
    members each, and k = 3. --edge-load counts both directions together, so
    we expect P²/2 messages in all. The load is that of the phase that
    delivers. A message has 32 bits, and in a Q-message one more that
    says it is there. The rounds are budgets, set by what the nodes know: that P is
    at most about Δ², and at most n = 512. So each lies on its bound.`);

page.chart({
  title: 'Bits on the heaviest edge',
  x: 'members P',
  y: 'bits',
  lines: [
    line('Q-message', each, members, load),
    line('broadcast', broadcast, members, load),
    line(
        'P²/2 messages', each, members,
        (r) => members(r) ** 2 / 2 * 33,
        {color: 0, dashed: true}),
    line(
        'P messages', broadcast, members, (r) => members(r) * 32,
        {color: 1, dashed: true})
  ]
});
page.chart({
  title: 'Rounds, with learning the trees',
  x: 'members P',
  y: 'rounds',
  lines: [['Q-message', each], ['broadcast', broadcast]].flatMap(
      ([name, records], color) =>
          [line(name, records, members, (r) => r.rounds, {color}),
           line(
               name + ', guaranteed', records, members, (r) => r.rounds_bound,
               {color, dashed: true})])
});

page.table(
    ['members P', 'bits for a broadcast', 'bits for a Q-message'],
    groups(all, members)
        .map(
            ([count]) =>
                [count,
                 ...[broadcast, each].map(
                     (records) =>
                         load(records.find((r) => members(r) === count))
                             .toLocaleString('en-US'))]));

// The hubs have the labels 0 and 1.
const inTheMiddle = all.filter((r) => r.heaviest_edge.join() === '0,1');
function exponent(records) {
  const points = groups(records, members).map(([, [r]]) => r);
  const growth = (value) => Math.log(value(points.at(-1)) / value(points[0]));
  return (growth(load) / growth(members)).toFixed(2);
}
page.conclude(`Where the claim has P and P², up to P =
    ${number(Math.max(...all.map(members)))} the load grows as
    P^${exponent(broadcast)} for a broadcast and as P^${exponent(each)} for a
    Q-message. The heaviest edge is the middle one in ${inTheMiddle.length} of
    ${all.length} runs.`);
