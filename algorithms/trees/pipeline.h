// Pipelined broadcast and convergecast of values of any width, in all the trees
// of a forest at once.
//
// Model:  CONGEST, deterministic.
// Rounds: for m bits, depth D and bandwidth B: D + ceil(m/B) - 1 if no edge is
//         shared; at most 4Pm/B + 3D(1 + P/B) if P trees share one.
// Source: Lemma 4.3, and the broadcast of Lemma 4.2. The paper gives each
//         tree a fixed share of every message, which needs B >= P. Here a step
//         takes as many rounds as P pieces need, and only pieces that exist are
//         sent.
#pragma once

#include <string_view>

#include <lockstep/algorithms/trees/forest.h>
#include <lockstep/algorithms/trees/seat_values.h>

namespace lockstep {

// Copies the value at the root to every seat of its tree, in the trees whose
// root is in `senders`. Adds the nodes that were sent something to `reached`.
void Broadcast(Network& net, std::string_view name, const Forest& forest,
               const NodeSet& senders, SeatValues& values, NodeSet& reached);

// Adds to each seat's value those of all seats below it, modulo 2^width. Only
// nodes in `holders` may start with a value other than 0, and a subtree of
// zeros stays silent. Adds the nodes that were sent something to `holders`.
void Convergecast(Network& net, std::string_view name, const Forest& forest,
                  NodeSet& holders, SeatValues& values);

// The rounds that either takes.
Rounds PipelineRounds(const Knowledge& known, const Forest::Bounds& bounds,
                      uint64_t bits);

}  // namespace lockstep
