// Clusters of undecided nodes, and the two ways to find an MIS of each.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/beeping/power_beep.h>
#include <lockstep/algorithms/shattering/disjoint_trees.h>

namespace lockstep {

// A cluster is a leader's tree. It is solved if it has a member and no
// complainer; the members of two such clusters must be more than k apart.
struct Clusters {
  DisjointTrees trees;
  NodeSet leaders;
  NodeSet members;
  NodeSet complainers;
};

// The members of each cluster that is to be solved, numbered from 0. A node's
// own number comes first, and then its subtrees', by port.
struct ShortIds {
  struct Subtree {
    Port port;
    uint32_t members;  // At least 1.
  };
  NodeSet leaders;
  NodeSet members;
  // A member's short ID; there and at the leader, the cluster's width.
  PerNode<ParallelBeep::Channel> channels;
  PerNodeList<Subtree> subtrees;
};
ShortIds AssignShortIds(Network& net, const Clusters& clusters);
Rounds ShortIdRounds(const Knowledge& known, uint64_t depth);

struct ClusterSolution {
  NodeSet solved;                // The trees of the clusters that found an MIS.
  NodeSet winners;               // Its nodes.
  PerNode<uint64_t> executions;  // In those trees, the one adopted, from 0.
};

// Runs as many executions of BeepingMIS on G^k as fit in a message, for `steps`
// steps. Each cluster adopts the first that decided all its members, if any.
// `relays` holds every path of up to k edges between members.
ClusterSolution SolveByExecutions(Network& net, uint64_t k, uint64_t steps,
                                  const DisjointTrees& trees, ShortIds& ids,
                                  const NodeSet& relays);
Rounds ExecutionRounds(const Knowledge& known, uint64_t k, uint64_t steps,
                       uint64_t depth);

// For k = 1: each leader gathers its cluster, and picks greedily. It is meant
// for the LOCAL model; under a bandwidth each step pays for the whole graph.
ClusterSolution SolveAtLeaders(Network& net, const DisjointTrees& trees,
                               const ShortIds& ids);
Rounds GatheringRounds(const Knowledge& known, uint64_t depth);

}  // namespace lockstep
