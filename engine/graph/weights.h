// The weights of a graph's edges. They are kept beside the graph, one for each
// entry of Graph::targets(), so that a graph without them pays nothing.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <absl/status/statusor.h>

#include <lockstep/engine/graph/graph.h>

namespace lockstep {

struct WeightedEdge {
  NodeIndex a;
  NodeIndex b;
  double weight;
};

struct EdgeWeights {
  Buffer<double> arcs;
  uint64_t conflicts = 0;  // Edges that were given with different weights.
};

// `edges` must name every edge of the graph, in either direction, and no other.
// Loops are ignored, and a repeated edge keeps its smallest weight.
absl::StatusOr<EdgeWeights> WeightsFromEdges(
    const Graph& graph, std::span<const WeightedEdge> edges);

// Uniform whole numbers from `least` to `most`, which is below 2^53. Each
// depends only on the seed and on the edge's two nodes.
Buffer<double> RandomWeights(const Graph& graph, uint64_t least, uint64_t most,
                             uint64_t seed);

// The place of `to` among the targets, in the row of `from`; arcs() if the two
// are not neighbours.
ArcIndex FindArc(const Graph& graph, NodeIndex from, NodeIndex to);

}  // namespace lockstep
