// A deterministic maximal independent set, by local rounding.
//
// Output: an MIS of the graph that the candidates induce.
// Model:  CONGEST, deterministic.
// Rounds: at most ceil(64 ln(n Delta)) + 1 iterations of L(2s + 4q + 1) + 5
//         steps, where L = ceil(log 4 Delta), and s halvings of a renaming
//         leave q = O~(L) slots.
// Source: after Faour, Ghaffari, Grunau, Kuhn and Rozhon, cited by the paper as
//         FGG22. Each iteration rounds the marking probabilities of one step of
//         Luby's algorithm to 0 or 1, and removes at least 1/64 of the edges.
//         The colouring of renaming.h replaces their faster one.
#pragma once

#include <functional>
#include <optional>

#include <absl/functional/function_ref.h>

#include <lockstep/algorithms/mis/rounding_state.h>
#include <lockstep/engine/runtime/network.h>

namespace lockstep {

// For watching the invariants. It is called when the slots of a level have been
// chosen, and with level L when all values are 0 or 1.
using RoundingObserver = std::function<void(
    uint32_t level, const NodeSet& undecided, const PerNode<rounding::Own>&,
    const PerPort<rounding::Peer>&)>;

struct RoundingOptions {
  // If given, there are only 3 iterations, and in place of the colouring each
  // node takes one of 8 slots by a hash of its ID and this number. The set is
  // then independent, but need not be maximal.
  std::optional<uint64_t> guess;
  std::optional<uint32_t> renamings;  // See RenamedColoring.
  RoundingObserver observe;
};

NodeSet RoundingMis(Network& net, const NodeSet& candidates,
                    const RoundingOptions& options = {});

// In each iteration, the node with the smallest scrambled ID among its
// undecided neighbours joins. A few mostly suffice, but only n always do.
NodeSet GreedyMis(Network& net, const NodeSet& candidates, uint64_t iterations);

// The rounds that they take, given those of a step whose messages have so many
// bits.
using StepRounds = absl::FunctionRef<Rounds(uint64_t bits)>;
Rounds RoundingMisRounds(const Knowledge& known, const RoundingOptions& options,
                         StepRounds step);
Rounds GreedyMisRounds(const Knowledge& known, uint64_t iterations,
                       StepRounds step);

}  // namespace lockstep
