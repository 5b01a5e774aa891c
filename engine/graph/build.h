#pragma once

#include <span>

#include <absl/status/statusor.h>

#include <lockstep/engine/graph/graph.h>

namespace lockstep {

// An edge in either direction.
struct Edge {
  NodeIndex a;
  NodeIndex b;
};

// The simple graph on the labels 0 to nodes - 1. Drops loops and repeats, and
// refuses an index that is out of range.
absl::StatusOr<Graph> GraphFromEdges(NodeIndex nodes,
                                     std::span<const Edge> edges);

}  // namespace lockstep
