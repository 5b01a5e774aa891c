// A quick pass of by_clusters.h: sparsification on guessed budgets.
//
// It guesses how deep the clusters are, and how low it can bring the loads. A
// node's load is the number of active nodes, or in the end members, within s
// hops of it. Nodes for which a guess fails are left for a later pass.
//
// Output: Q among the waiting nodes, with no load above the guess. It need not
//         dominate them, and may be empty.
// Model:  CONGEST, deterministic.
// Rounds: one colour of decompose/hashed_color.h, then k iterations of O(log
//         Delta) stages. A stage chooses its seed by derandomize/best_seed.h.
// Source: Lemma 5.8, for one colour and one block of seeds. Where the best seed
//         of the block still crowds a node, that node vetoes the sample around
//         it.
#pragma once

#include <lockstep/algorithms/sparsify/pass.h>

namespace lockstep {

SparseSet QuickPass(Network& net, const PassOptions& options, const Pass& pass,
                    const NodeSet& waiting);

Rounds QuickPassRounds(const Knowledge& known, const PassOptions& options,
                       const Pass& pass);

}  // namespace lockstep
