#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include <lockstep/engine/audit/inputs.h>
#include <lockstep/engine/graph/weights.h>
#include <lockstep/engine/model/random.h>

namespace lockstep::audit {
namespace {

using Ends = std::pair<NodeIndex, NodeIndex>;

// Whether a node draws afresh on that side.
bool Redraws(const GraphPair& pair, size_t side, NodeIndex node) {
  return side == 1 &&
         (node >= pair.distances.size() || pair.distances[node] == 0);
}

// Whole numbers are distinct while the column's bounds leave room, and nodes 0
// and 1 have the smallest and the largest. A node names its lowest neighbour if
// that is below it, and else itself, which makes a forest. An algorithm that
// takes a subset may need a value for each node of it.
InputValues DrawColumn(const Algorithm& algorithm, const InputColumn& column,
                       const GraphPair& pair, size_t side, uint64_t key) {
  const Graph& graph = pair.graphs[side];
  const uint64_t room = 2 * uint64_t{pair.graphs[1].nodes()};
  const uint64_t span = std::min(column.most - column.least, room + 1);
  std::vector<uint64_t> whole;
  std::vector<double> reals;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const uint64_t draw =
        1 + Permute(2 * uint64_t{node} + (Redraws(pair, side, node) ? 1 : 0),
                    room, key);
    const auto& subset = pair.subsets[side];
    const bool needed =
        algorithm.takes_subset && (!subset || subset->Contains(node));
    const bool empty =
        column.may_be_empty && !needed && node > 1 && Mix(key, draw) % 8 == 0;
    if (column.kind == InputColumn::Kind::kReal) {
      reals.push_back(empty ? Column::kNoReal
                            : static_cast<double>(draw) /
                                  static_cast<double>(room + 1));
    } else if (column.kind == InputColumn::Kind::kWhole) {
      whole.push_back(empty ? Column::kNoWide
                            : column.least +
                                  (node < 2 ? node * span : draw % (span + 1)));
    } else {
      whole.push_back(graph.degree(node) == 0
                          ? node
                          : std::min(node, graph.neighbors(node)[0]));
    }
  }
  if (column.kind == InputColumn::Kind::kReal) return reals;
  return whole;
}

// The first edge of `graph` that `other` has too.
std::optional<Ends> FirstEdgeOfBoth(const Graph& graph, const Graph& other) {
  for (NodeIndex a = 0; a < std::min(graph.nodes(), other.nodes()); ++a) {
    for (const NodeIndex b : graph.neighbors(a)) {
      if (FindArc(other, a, b) != other.arcs()) return Ends(a, b);
    }
  }
  return std::nullopt;
}

// One edge of each graph has the weight `most`.
void DrawWeights(WeightKind kind, RandomStream& random, GraphPair& pair) {
  const auto& [first, second] = pair.graphs;
  const uint64_t most = first.edges() == 0 || second.edges() == 0 ? 1
                        : random.Chance(0.5)                      ? 4
                                                                  : 1000;
  const double unit = kind == WeightKind::kReal ? 0.125 : 1;
  const std::array keys = {random.Bits(64), random.Bits(64)};
  const auto shared = FirstEdgeOfBoth(first, second);
  for (size_t side = 0; side < 2; ++side) {
    const Graph& graph = pair.graphs[side];
    const auto heaviest = shared ? shared : FirstEdgeOfBoth(graph, graph);
    Buffer<double> weights = RandomWeights(graph, 1, most, keys[0]);
    const Buffer<double> others = RandomWeights(graph, 1, most, keys[1]);
    ArcIndex arc = 0;
    for (NodeIndex a = 0; a < graph.nodes(); ++a) {
      for (const NodeIndex b : graph.neighbors(a)) {
        if (Redraws(pair, side, a) && Redraws(pair, side, b))
          weights[arc] = others[arc];
        if (heaviest == Ends(a, b) || heaviest == Ends(b, a))
          weights[arc] = static_cast<double>(most);
        weights[arc++] *= unit;
      }
    }
    pair.weights[side] = std::move(weights);
  }
}

}  // namespace

void SupplyInputs(const Algorithm& algorithm, uint64_t seed, uint64_t index,
                  GraphPair& pair) {
  RandomStream random(Mix(seed, index), 1);
  const bool columns = !algorithm.inputs.empty() &&
                       (!algorithm.inputs_optional || random.Chance(0.5));
  if (!columns && algorithm.weights == WeightKind::kNone) return;
  if (index != 0 && random.Chance(0.3)) {
    const Graph& graph = pair.graphs[0];
    std::vector changed = {static_cast<NodeIndex>(random.Below(graph.nodes()))};
    if (graph.degree(changed[0]) != 0)
      changed.push_back(graph.neighbors(changed[0])[0]);
    pair.distances = Distances(pair, changed);
  }
  if (algorithm.weights != WeightKind::kNone)
    DrawWeights(algorithm.weights, random, pair);
  if (!columns) return;
  const uint64_t key = random.Bits(64);
  for (size_t side = 0; side < 2; ++side) {
    auto& inputs = pair.inputs[side].emplace();
    for (const InputColumn& column : algorithm.inputs) {
      inputs.push_back(
          DrawColumn(algorithm, column, pair, side, Mix(key, inputs.size())));
    }
  }
}

void PromiseInputs(const Algorithm& algorithm, RunOptions& options) {
  if (!algorithm.inputs.empty()) options.inputs.emplace();
  if (algorithm.weights != WeightKind::kNone) options.weights.emplace();
}

}  // namespace lockstep::audit
