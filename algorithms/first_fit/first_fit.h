// Colouring G^k by first fit: the candidates are visited by falling score, and
// among equal scores by rising ID, and each takes the smallest colour that no
// earlier candidate within k hops has.
//
// Output: exactly the colours of that sequential pass, counted from 0. Nodes
//         that are no candidates relay, and get kNoColor.
// Model:  CONGEST, deterministic.
// Rounds: for k = 1 and k = 2, in proportion to the longest chain of candidates
//         that are each within k hops of the next, and come before it.
//         For k > 2, a budget of O(kn) for each colour.
// Source: for k = 1, Jones and Plassmann (1993): a node waits for its earlier
//         neighbours. For k = 2, see color_turns.h. For k > 2, colour c is the
//         greedy maximal independent set of the nodes that have no lower one.
//
// This header is the way into the folder. For k = 2 it uses the faster method
// of color_turns.h.
#pragma once

#include <cstdint>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

inline constexpr uint32_t kNoColor = ~uint32_t{0};

// No score may be NaN. No phase may follow, since nodes end at different times.
PerNode<uint32_t> FirstFitColors(Network& net, uint64_t k,
                                 const NodeSet& candidates,
                                 const PerNode<double>& scores);

// The most colours that first fit can use: one more than the most nodes that
// can lie within k hops of one node.
uint64_t MostFirstFitColors(const Knowledge& known, uint64_t k);

// The most rounds that it can take.
Rounds FirstFitRounds(const Knowledge& known, uint64_t k);

}  // namespace lockstep
