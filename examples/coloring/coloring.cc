// A randomized (Delta + 1)-colouring, as a plugin from outside the project.
//
// Output: a colour from 0 to Delta for each node, unlike its neighbours'.
// Model:  CONGEST, randomized; always right.
// Rounds: 2 per iteration, and O(log n) iterations with high probability.
// Source: Johansson, "Simple distributed Delta + 1-coloring of graphs", 1999.
#include <algorithm>
#include <string>
#include <utility>

#include <lockstep/plugin.h>

namespace {

using namespace lockstep;

struct TryColor {
  using Message = uint32_t;
  auto widths(const Knowledge& known) const {
    return Widths(BitsFor(known.max_degree));
  }

  void Step(auto& node, uint32_t& color, List<uint32_t> taken,
            Flag uncolored) const {
    if (node.step() == 0) {
      // One of the colours from 0 to the degree that no neighbour has kept.
      color = static_cast<uint32_t>(
          node.random().Below(node.degree() + 1 - taken.size()));
      for (const uint32_t gone : taken) color += gone <= color ? 1 : 0;
      node.Broadcast(color);
      node.WakeAt(1);
    } else if (node.step() == 1) {
      for (const auto [port, theirs] : node.inbox()) {
        if (theirs == color) return;
      }
      node.SetOutput(uncolored, false);
      node.Broadcast(color);
      node.Halt();
    } else {
      for (const auto [port, theirs] : node.inbox()) {
        if (theirs <= node.degree()) taken.PushBack(theirs);
      }
      std::sort(taken.begin(), taken.end());
      taken.Resize(std::unique(taken.begin(), taken.end()) - taken.begin());
    }
  }
};

Output Color(Network& net, const Input& /*input*/) {
  PerNode<uint32_t> colors(net.size());
  PerNodeList<uint32_t> taken(net.size());
  NodeSet uncolored = NodeSet::All(net.size());
  for (uint64_t i = 0; !uncolored.Empty(); ++i) {
    const Scope iteration = net.Iteration(i);
    net.Run("try", TryColor{},
            {.budget = 2, .fragment = true, .participants = &uncolored}, colors,
            taken, uncolored);
  }
  Output output;
  output.columns.push_back(
      {"color", Column::Kind::kNumber, std::move(colors).Release()});
  return output;
}

Verdict Verify(const Evidence& evidence) {
  const Graph& graph = evidence.graph;
  const auto& colors = evidence.output.columns[0].values;
  uint64_t used = 0;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    used = std::max(used, uint64_t{colors[node]} + 1);
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (colors[node] != colors[neighbor]) continue;
      return {{}, graph.labels().Text(node) + " has a neighbour's colour"};
    }
  }
  const bool few = used <= uint64_t{graph.max_degree()} + 1;
  return {{{"colors", used}}, few ? "" : "there are too many colours"};
}

const Registration kColoring({
    .name = "coloring",
    .summary = "a (Delta+1)-colouring, by random trials",
    .promise = "neighbours differ, with at most Delta+1 colours",
    .parameters = {},
    .takes_subset = false,
    .guarantee = [](const Input& input) -> Figures {
      return {{"colors", input.knowledge.max_degree + 1}};
    },
    .run = Color,
    .verify = Verify,
});

// What --replay says about the phase, and calls the field of its messages.
const PhaseNotes kNotes("coloring", {{"try",
                                      "Each node proposes a colour, and keeps "
                                      "it if no neighbour proposed the same.",
                                      {"colour"}}});

}  // namespace
