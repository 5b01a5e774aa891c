// The last pass of by_clusters.h: sparsification on worst-case budgets.
//
// Output: Q among the waiting nodes, with a member within k^2 + k hops of each
//         of them. No node has more than the cap of members within k hops.
// Model:  CONGEST, deterministic.
// Rounds: k iterations of O~(log n) colours of decompose/decomposition.h. Each
//         colour has O(log Delta) stages of thinning.h. In all, that is O~(k^2
//         log^4 n log Delta).
// Source: Lemma 5.8, but with the iteration as the outer loop and the colours
//         inside it. A stage may fail for some of its nodes, which then wait
//         for a later colour.
#pragma once

#include <lockstep/algorithms/sparsify/pass.h>

namespace lockstep {

SparseSet LastPass(Network& net, const PassOptions& options, const Pass& pass,
                   const NodeSet& waiting);

Rounds LastPassRounds(const Knowledge& known, const PassOptions& options,
                      const Pass& pass);

}  // namespace lockstep
