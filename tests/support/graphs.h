// Small graphs for tests, and brute-force facts about them.
#pragma once

#include <cstdint>
#include <random>
#include <string_view>
#include <vector>

#include <lockstep/engine/graph/build.h>
#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/graph/node_set.h>

namespace lockstep::testing {

using Rng = std::mt19937_64;

Graph Generated(std::string_view spec);
Graph FromEdges(NodeIndex nodes, const std::vector<Edge>& edges);
std::vector<Edge> EdgesOf(const Graph& graph);

// From 1 to `most_nodes` nodes, in one of several shapes: sparse, dense, long,
// with hubs, or in pieces.
Graph RandomGraph(Rng& rng, NodeIndex most_nodes);
// Each node with the given chance.
NodeSet RandomSet(Rng& rng, NodeIndex nodes, double chance);
NodeSet SetOf(NodeIndex nodes, const std::vector<NodeIndex>& members);
// A permutation of 0 to nodes - 1.
std::vector<uint32_t> RandomIds(Rng& rng, NodeIndex nodes);

inline constexpr uint64_t kUnreachable = uint64_t{1} << 62;
using DistanceTable = std::vector<std::vector<uint64_t>>;
DistanceTable AllDistances(const Graph& graph);

}  // namespace lockstep::testing
