// Sparsification on guessed budgets.
//
// Output: Q among the waiting nodes, with no load above the guess. It need not
//         dominate them, and may be empty.
// Model:  CONGEST, deterministic.
// Rounds: one colour of hashed_color.h, then k iterations of O(log Delta)
//         stages, with a ballot for each free bit.
// Source: lem:ndSparsification, for one colour and one block of seeds. Where
//         the best seed of the block still crowds a node, that node vetoes the
//         sample around it.
#pragma once

#include <lockstep/algorithms/sparsify/pass.h>

namespace lockstep {

SparseSet QuickPass(Network& net, const PassOptions& options, const Pass& pass,
                    const NodeSet& waiting);

Rounds QuickPassRounds(const Knowledge& known, const PassOptions& options,
                       const Pass& pass);

}  // namespace lockstep
