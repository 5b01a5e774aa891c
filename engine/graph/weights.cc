#include <algorithm>
#include <cmath>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/weights.h>

namespace lockstep {

ArcIndex FindArc(const Graph& graph, NodeIndex from, NodeIndex to) {
  const auto row = graph.neighbors(from);
  const auto place = std::lower_bound(row.begin(), row.end(), to);
  return place == row.end() || *place != to
             ? graph.arcs()
             : graph.offsets()[from] + (place - row.begin());
}

absl::StatusOr<EdgeWeights> WeightsFromEdges(
    const Graph& graph, std::span<const WeightedEdge> edges) {
  return Guarded([&]() -> absl::StatusOr<EdgeWeights> {
    enum class State : uint8_t { kUnset, kSet, kConflict };
    EdgeWeights weights = {Buffer<double>(graph.arcs())};
    Buffer<State> states(graph.arcs());  // Of the arcs that lead upwards.
    for (const WeightedEdge& edge : edges) {
      const auto [low, high] = std::minmax(edge.a, edge.b);
      if (low == high) continue;
      const ArcIndex arc =
          high < graph.nodes() ? FindArc(graph, low, high) : graph.arcs();
      if (arc == graph.arcs() || !std::isfinite(edge.weight)) {
        FailInput(absl::StrCat("the edge ", edge.a, " - ", edge.b,
                               arc == graph.arcs()
                                   ? " has a weight, but is not in the graph"
                                   : " has a weight that is not finite"));
      }
      double& weight = weights.arcs[arc];
      if (states[arc] == State::kUnset) {
        states[arc] = State::kSet;
        weight = edge.weight + 0.0;  // Which turns -0 into 0.
      } else if (weight != edge.weight) {
        weights.conflicts += states[arc] == State::kSet ? 1 : 0;
        states[arc] = State::kConflict;
        weight = std::min(weight, edge.weight + 0.0);
      }
    }
    ArcIndex arc = 0;
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      for (const NodeIndex other : graph.neighbors(node)) {
        if (other < node) {
          weights.arcs[arc] = weights.arcs[FindArc(graph, other, node)];
        } else if (states[arc] == State::kUnset) {
          FailInput(
              absl::StrCat("the edge ", node, " - ", other, " has no weight"));
        }
        ++arc;
      }
    }
    return weights;
  });
}

Buffer<double> RandomWeights(const Graph& graph, uint64_t least, uint64_t most,
                             uint64_t seed) {
  Buffer<double> weights(graph.arcs());
  ParallelFor(graph.nodes(), 1 << 12, [&](size_t begin, size_t end) {
    ArcIndex arc = graph.offsets()[begin];
    for (auto node = static_cast<NodeIndex>(begin); node < end; ++node) {
      for (const NodeIndex other : graph.neighbors(node)) {
        const uint64_t draw =
            Mix(Mix(seed, std::min(node, other)), std::max(node, other));
        weights[arc++] = static_cast<double>(least + draw % (most - least + 1));
      }
    }
  });
  return weights;
}

}  // namespace lockstep
