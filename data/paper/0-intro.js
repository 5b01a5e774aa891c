// The title. The other studies add the lines that say who wins where.
const largest =
    study.groups(study.records('table'), (r) => r.graph.nodes).at(-1)[0];
const size = study.number(largest);
const paragraphs = [
  `These experiments race the algorithms of Maus, Peltonen and Uitto,
    "Distributed Symmetry Breaking on Power Graphs via Sparsification", marked
    "new", against earlier ones. All choose nodes that are more than k hops
    apart, yet near every node. Section 9 defines the terms.`
];
if (largest < 1e6) {
  paragraphs.push(
      `This is the quick build: its races end at ${size} nodes, which is too
    few for the new algorithms to win where they can. The full build goes on
    to a million.`);
}
study.open('Symmetry breaking on power graphs, at real sizes', ...paragraphs);
