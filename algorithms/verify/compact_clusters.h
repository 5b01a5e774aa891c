#pragma once

#include <span>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

// The certificate of compact clusters: the sets of the first two passes.
struct CompactSets {
  NodeSet first;
  NodeSet second;
};

// Checks a column that names each node's root:
//
// - The first set is an MIS of G^2 among the subset. The second is one in the
//   graph of the nodes that are neither in the first nor adjacent to it. Unless
//   `scores` is empty, both are the greedy ones.
// - The clusters are exactly those that the three passes make of these sets.
// - No two roots are adjacent, and each node of the subset is within two hops
//   of one.
//
// Measures the roots' "independence" and "domination", and "clusters".
Verdict VerifyCompactClusters(const Evidence& evidence, const CompactSets& sets,
                              std::span<const double> scores);

}  // namespace lockstep
