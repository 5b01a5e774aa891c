// Sparsification on worst-case budgets.
//
// Output: Q among the waiting nodes, with no load above the cap, and within
//         k^2 + k hops of each of them.
// Model:  CONGEST, deterministic.
// Rounds: k iterations of O~(log n) colours of decomposition.h. Each colour has
//         O(log Delta) stages of thinning.h. In all O~(k^2 log^4 n log Delta).
// Source: lem:ndSparsification, with the iteration as the outer loop. A stage
//         may fail for some of its nodes, which wait for a later colour.
#pragma once

#include <lockstep/algorithms/sparsify/pass.h>

namespace lockstep {

SparseSet LastPass(Network& net, const PassOptions& options, const Pass& pass,
                   const NodeSet& waiting);

Rounds LastPassRounds(const Knowledge& known, const PassOptions& options,
                      const Pass& pass);

}  // namespace lockstep
