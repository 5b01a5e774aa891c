// The clusters of one colour of the ball graph, as sets of nodes of G
// (claim:ndGkBallGraph), and the two ways to solve them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include <lockstep/algorithms/beeping/power_beep.h>
#include <lockstep/algorithms/decompose/decomposition.h>
#include <lockstep/algorithms/shattering/ball_graph.h>

namespace lockstep {

struct Clusters {
  NodeSet members;  // Only those that are undecided.
  NodeSet leaders;
  PerNode<NodeId> homes;  // A member's cluster.
  Forest trees;
};

// `radius` bounds that of a cluster's tree in the ball graph.
Clusters ExpandClusters(Network& net, const Balls& balls,
                        const ColorClass& color, uint64_t radius,
                        const NodeSet& undecided);

// Gives the members of each cluster of at most `most` the short IDs from 0 on,
// and returns them. Larger clusters get none.
// `below` gets the number of members under each of a node's children.
NodeSet AssignShortIds(Network& net, const Clusters& clusters, uint64_t most,
                       PerNode<ParallelBeep::Channel>& channels,
                       PerNodeList<uint64_t>* below = nullptr);

struct ExecutionOptions {
  uint64_t k;
  uint64_t size_guess;
  std::optional<uint64_t> steps;  // By default, O(log size_guess).
  // For watching: the members with short IDs; and for each leader the execution
  // that it adopted, from 1, or 0.
  std::function<void(const Clusters&, const NodeSet& named,
                     const PerNode<ParallelBeep::Channel>&, uint32_t executions,
                     const PerNode<uint32_t>& adopted)>
      observe;
};

// Runs as many executions of BeepingMIS on G^k as fit in a message. Each
// cluster adopts the first that decided all its members, if any. Returns the
// nodes that join.
NodeSet SolveByExecutions(Network& net, const Clusters& clusters,
                          const ExecutionOptions& options,
                          const NodeSet& relays);

// For k = 1 in the LOCAL model: each leader gathers its cluster, and picks
// greedily.
NodeSet SolveAtLeaders(Network& net, const Clusters& clusters);

}  // namespace lockstep
