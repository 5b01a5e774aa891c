// A deterministic maximal independent set (MIS), by local rounding.
//
// In one step of Luby's algorithm, each node marks itself with a probability
// that falls with its degree. Local rounding starts from those probabilities,
// and tosses no coins. It doubles or zeroes the smallest ones, whichever
// promises to remove more edges, until all are 0 or 1. The marked nodes then
// remove at least 1/64 of the edges, and the next iteration takes the rest.
//
// rounding_state.h has what a node knows, and rounding_programs.h the programs
// that round one level of probabilities. Where IDs are wide, those of
// rounding_renaming.h first shorten them.
//
// Output: an MIS of the graph that the candidates induce.
// Model:  CONGEST, deterministic.
// Rounds: at most ceil(64 ln(n Delta)) + 1 iterations of L(2s + 4q + 1) + 5
//         steps. L = ceil(log 4 Delta) is the number of levels, s the number of
//         halvings in the renaming, and q = O~(L) the number of slots.
// Source: after Faour, Ghaffari, Grunau, Kuhn and Rozhon, whom the paper cites
//         for the MIS of Theorem 1.1. The colouring of coloring/renaming.h
//         replaces their faster one.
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
  // node takes one of 8 slots by a hash of its ID and this number. That is a
  // heuristic, and not the cited algorithm: the set is independent, but nothing
  // promises that it is maximal, or even that it is not empty.
  std::optional<uint64_t> guess;
  std::optional<uint32_t> renamings;  // See RenamedColoring.
  RoundingObserver observe;
};

NodeSet RoundingMis(Network& net, const NodeSet& candidates,
                    const RoundingOptions& options = {});

// In each iteration, the node with the smallest scrambled ID among its
// undecided neighbours joins. A few mostly suffice, but only n always do.
NodeSet GreedyMis(Network& net, const NodeSet& candidates, uint64_t iterations);

// The rounds that these two take. `step` gives the rounds of one step whose
// messages have so many bits, which depends on the network.
using StepRounds = absl::FunctionRef<Rounds(uint64_t bits)>;
Rounds RoundingMisRounds(const Knowledge& known, const RoundingOptions& options,
                         StepRounds step);
Rounds GreedyMisRounds(const Knowledge& known, uint64_t iterations,
                       StepRounds step);

}  // namespace lockstep
