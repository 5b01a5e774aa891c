// Clusters of even size for algebraic multigrid, in three passes.
//
//  1. A maximal independent set of G^2 is chosen. Each of its members is a
//  root,
//     and takes all its neighbours into its cluster.
//  2. Among the nodes that are left, and with only those relaying, a second
//  such
//     set is chosen. Each member that has at least two of them as neighbours
//     becomes a root too, and takes them.
//  3. Every other node joins the cluster to which it has the most edges; of
//     several the smallest, and then the one whose root has the smallest ID.
//     Edges and sizes are counted as they were after the second pass.
//
// Output: for each node, the ID of its root. Every candidate has one. No two
//         roots are adjacent, and a node is at most two hops from its root,
//         along a path within its cluster.
// Model:  CONGEST. Randomized and always right, or with scores deterministic.
// Rounds: O(n), since no node can see that a set is complete, and so each of
// the
//         two has the budget of the worst case. Nearly all of them are silent.
// Source: after Kelley and Rajamanickam, "Parallel, portable algorithms for
//         distance-2 maximal independent set and graph coarsening" (2022).
#pragma once

#include <cstdint>

#include <absl/functional/function_ref.h>

#include <lockstep/algorithms/mis/aggregation.h>

namespace lockstep {

struct CompactClusters {
  PerNode<NodeId> root;  // Or kNoMember.
  NodeSet first_set;
  NodeSet second_set;  // Also those of its members that did not become roots.
  uint64_t iterations = 0;  // Of both sets together.
};

// `choose` finds each of the sets, as AggregateAtRandom or AggregateByScore.
// `is_plain` says that the order is random and that all nodes relay. Luby then
// finds the same first set with less work, since it makes no clusters.
CompactClusters AggregateCompactly(
    Network& net, const NodeSet& candidates, const NodeSet& relays,
    bool is_plain,
    absl::FunctionRef<MemberClusters(const ClusterTask&)> choose);

// The most rounds that it can take.
Rounds CompactRounds(const Knowledge& known);

}  // namespace lockstep
