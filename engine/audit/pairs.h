// The inputs of the audit: pairs of small graphs that differ in one region.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/plugin/run.h>

namespace lockstep::audit {

// The distance between two components.
inline constexpr uint64_t kApart = std::numeric_limits<uint64_t>::max();

struct PairLimits {
  NodeIndex nodes;  // Every graph has at least these.
  uint64_t most_nodes;
  uint64_t most_degree;
  bool subsets;
  std::vector<NodeIndex> in_every_subset;
};

// Both graphs have the labels 0, 1, ..., and a label has one ID in both.
struct GraphPair {
  std::array<Graph, 2> graphs;  // The second has at least as many nodes.
  std::array<std::optional<NodeSet>, 2> subsets;
  IdOrder id_order;
  // For each node of the first graph, the hops to the nearest node whose edges
  // or membership of the subset differ, or whose input or weights may.
  std::vector<uint64_t> distances;
  std::array<std::optional<std::vector<InputValues>>, 2> inputs;
  std::array<std::optional<Buffer<double>>, 2> weights;
  bool connected = false;  // It comes from MakeConnectedPair.
};

// Pair 0 is one graph twice.
GraphPair MakePair(const PairLimits& limits, uint64_t seed, uint64_t index);

// Two connected graphs on the same nodes: a long part that both share, and a
// region that hangs from it. The degree limit must be at least 2.
GraphPair MakeConnectedPair(const PairLimits& limits, uint64_t seed,
                            uint64_t index);

// The distances of a pair in which the nodes of `others` differ as well.
std::vector<uint64_t> Distances(const GraphPair& pair,
                                std::span<const NodeIndex> others = {});

}  // namespace lockstep::audit
