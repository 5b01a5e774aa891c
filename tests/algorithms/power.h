// Brute-force facts about power graphs.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include <lockstep/algorithms/power/neighborhoods.h>
#include <lockstep/algorithms/trees/labeled_trees.h>

#include "tests/support/graphs.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {

// 0 is the default.
inline constexpr std::array<uint64_t, 3> kBandwidths = {8, 0, kUnlimited};

// The members within `hops` of a node, itself included.
inline std::vector<NodeIndex> Near(const DistanceTable& distance,
                                   NodeIndex node, const NodeSet& members,
                                   uint64_t hops) {
  auto near = members.Members();
  std::erase_if(near,
                [&](NodeIndex other) { return distance[node][other] > hops; });
  return near;
}

// The most that any node has; at least 1.
inline uint64_t MostNear(const DistanceTable& distance, const NodeSet& members,
                         uint64_t hops) {
  uint64_t most = 1;
  for (NodeIndex node = 0; node < distance.size(); ++node) {
    most = std::max<uint64_t>(most, Near(distance, node, members, hops).size());
  }
  return most;
}

// With the tightest bounds that hold.
inline Forest NeighborhoodsOf(Network& net, const DistanceTable& distance,
                              const NodeSet& members, uint64_t depth) {
  Forest forest = RootsOnly(net, members);
  for (uint64_t s = 0; s < depth; ++s)
    forest = ExtendNeighborhoods(net, std::move(forest),
                                 MostNear(distance, members, s));
  return forest;
}

// Checks that the forest is the BFS trees of that depth around the members.
void CheckNeighborhoods(const TestNetwork& test, const Graph& graph,
                        const DistanceTable& distance, const Forest& forest,
                        const NodeSet& members, uint64_t depth);

}  // namespace lockstep::testing
