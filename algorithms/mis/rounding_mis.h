// A deterministic maximal independent set, by local rounding.
//
// Output: an MIS of the graph that the candidates induce.
// Model:  CONGEST, deterministic.
// Rounds: at most ceil(64 ln(n Delta)) + 1 iterations of L(4q + 1) + 5 steps,
//         where L = ceil(log 4 Delta) and q = O(L log n / log L) is the number
//         of slots.
// Source: after Faour, Ghaffari, Grunau, Kuhn and Rozhon, cited by the paper as
//         FGG22. Each iteration rounds the marking probabilities of one step of
//         Luby's algorithm to 0 or 1, and removes at least 1/64 of the edges.
//         The colouring of defective.h replaces their faster one, at a cost of
//         up to a logarithmic factor.
#pragma once

#include <functional>

#include <lockstep/algorithms/mis/rounding_state.h>
#include <lockstep/engine/runtime/network.h>

namespace lockstep {

// For watching the invariants. It is called when the slots of a level have been
// chosen, and with level L when all values are 0 or 1.
using RoundingObserver = std::function<void(
    uint32_t level, const NodeSet& undecided, const PerNode<rounding::Own>&,
    const PerPort<rounding::Peer>&)>;

NodeSet RoundingMis(Network& net, const NodeSet& candidates,
                    const RoundingObserver& observe = nullptr);

// The node with the smallest scrambled ID among its undecided neighbours joins.
// Deterministic, and mostly quick, but its budget is n iterations of 2 steps.
NodeSet GreedyMis(Network& net, const NodeSet& candidates);

}  // namespace lockstep
