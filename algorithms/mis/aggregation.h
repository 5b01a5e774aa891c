// A maximal independent set of G^k, and a cluster around each member.
//
// Output: for each node within k hops of a member, the ID of the nearest one;
//         of several, the smallest. A member has its own. The next node on a
//         shortest path to it has the same, so each cluster is connected.
// Model:  CONGEST. Randomized and always right, or with scores deterministic.
// Rounds: as in luby.h, and one more iteration in which nodes find that their
//         member stays. With scores, in proportion to the longest chain of
//         members that wait for each other.
// Source: Luby's iterations on G^k (Section 8.1 of the paper), with fresh
//         priorities or fixed ones.
//
// No node can see that the set is complete, so the clusters cannot wait for it.
// A winner therefore offers its ID to the nodes within k hops at once, and a
// node changes over whenever it gets a better offer than the one it has.
#pragma once

#include <cstdint>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

inline constexpr NodeId kNoMember = ~NodeId{0};

struct ClusterTask {
  uint64_t k;
  const NodeSet& candidates;  // The nodes that may become members.
  // The nodes that take part, which include the candidates. Distances are
  // measured among these alone.
  const NodeSet& relays;
  // If the clusters are only a step towards the algorithm's output, the run
  // need not wait for a node to learn that its member stays.
  bool is_output = true;
};

struct MemberClusters {
  PerNode<NodeId> member;  // Or kNoMember.
  PerNode<uint32_t> hops;  // The distance to it; 0 if there is none.
  // Those of Luby's iterations in which a member joined.
  uint64_t iterations = 0;
};

// The set is the one that Luby finds with the same seed.
MemberClusters AggregateAtRandom(Network& net, const ClusterTask& task);

// The set is the one that sequential greedy picks by falling score, and among
// equal scores by rising ID. No score may be NaN.
//
// If the scores fall along a path, each iteration decides only one member, and
// it would be wasteful for all nodes to compare again each time. So they do
// that only `full_iterations` times, at least once. For k <= 2 the rest is left
// to member_turns.h. For larger k, each further iteration first spends 2k
// rounds on waking the nodes near a change, and only those compare. A hub that
// lies near every change still speaks in every iteration there.
MemberClusters AggregateByScore(Network& net, const ClusterTask& task,
                                const PerNode<double>& scores,
                                uint64_t full_iterations);

// The most rounds that either can take.
Rounds AggregationRounds(const Knowledge& known, uint64_t k);

}  // namespace lockstep
