// A tree of shortest paths by Bellman and Ford's method, as a plugin from
// outside the project.
//
// Output: each node's parent and its distance from the source, which is its own
//         parent. Other components have neither.
// Model:  CONGEST, deterministic, with whole weights.
// Rounds: the time until the distances are stable. A node is sure of its own
//         only at the budget of n exchanges.
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <lockstep/plugin.h>

namespace {

using namespace lockstep;

constexpr NodeParameter kSource = {
    .name = "source", .help = "the root; by default the node with ID 0"};

// No distance that a node ever holds needs more.
uint32_t DistanceBits(const Knowledge& known) {
  return BitsFor(known.nodes) + BitsFor(known.max_weight);
}

struct Relax {
  using Message = uint64_t;
  auto widths(const Knowledge& known) const {
    return Widths(DistanceBits(known));
  }

  void Step(auto& node, std::span<const uint64_t> weights, uint64_t& distance,
            Port& parent) const {
    uint64_t best = distance;
    if (node.step() == 0) {
      best = 0;
      parent = Column::kSelf;
    }
    for (const auto [port, theirs] : node.inbox()) {
      if (theirs + weights[port] >= best) continue;
      best = theirs + weights[port];
      parent = port;
    }
    if (best == distance) return;
    node.SetOutput(distance, best);
    node.Broadcast(best);
  }
};

Output ShortestPaths(Network& net, const Input& input) {
  if (DistanceBits(input.knowledge) > 64)
    FailLimit("the distances might not fit in 64 bits");
  NodeSet root(net.size());
  if (const auto source = input.arguments.Find(kSource)) {
    root.Insert(*source);
  } else {
    net.Local(
        "root", nullptr, [](auto& node, Flag own) { own = node.id() == 0; },
        root);
  }
  PerNode<uint64_t> distances(net.size(), Column::kNoWide);
  PerNode<Port> parents(net.size(), Column::kNone);
  net.Run(
      "relax", Relax{},
      {.budget = input.knowledge.nodes, .fragment = true, .starters = &root},
      input.WholeWeights(), distances, parents);
  Output output;
  output.columns.push_back(
      {"parent", Column::Kind::kPort, std::move(parents).Release()});
  output.columns.push_back(
      Column::Wide("distance", std::move(distances).Release()));
  return output;
}

// No distance is too short if a path of parents has it, and none is too long if
// no edge offers a shorter one.
Verdict Verify(const Evidence& evidence) {
  const Graph& graph = evidence.graph;
  const auto& parents = evidence.output.columns[0].values;
  const auto& distances = evidence.output.columns[1].wide;
  const auto wrong = [&](NodeIndex node, const char* what) -> Verdict {
    return {{}, graph.labels().Text(node) + what};
  };
  const auto source = evidence.input.arguments.Find(kSource);
  std::vector<NodeIndex> queue;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (source ? node != *source : evidence.id(node) != 0) continue;
    if (distances[node] != 0 || parents[node] != node)
      return wrong(node, " is not the root");
    queue.push_back(node);
  }
  NodeSet in_tree(graph.nodes());
  for (size_t next = 0; next < queue.size(); ++next) {
    const NodeIndex node = queue[next];
    in_tree.Insert(node);
    const auto weights = evidence.input.WholeWeights().Collect(node);
    for (Port port = 0; port < graph.degree(node); ++port) {
      const NodeIndex neighbor = graph.neighbors(node)[port];
      const uint64_t offer = distances[node] + weights[port];
      if (offer < distances[neighbor])
        return wrong(neighbor, " has a shorter path");
      if (parents[neighbor] == node && offer == distances[neighbor])
        queue.push_back(neighbor);
    }
  }
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const bool has_output =
        distances[node] != Column::kNoWide || parents[node] != Column::kNone;
    if (has_output && !in_tree.Contains(node))
      return wrong(node, " has no path of parents of its length");
  }
  return {};
}

const Registration kShortestPaths({
    .name = "shortest-paths",
    .summary = "a tree of shortest paths from --source, by Bellman-Ford",
    .promise = "each distance is the least, and is that through the parent",
    .parameters = {kSource},
    .takes_subset = false,
    .run = ShortestPaths,
    .verify = Verify,
    .rounds_bound = [](const Knowledge& known, const Arguments& /*arguments*/)
        -> std::optional<Rounds> {
      return Rounds(known.nodes) * known.RoundsFor(DistanceBits(known));
    },
    .weights = WeightKind::kWhole,
});

}  // namespace
