// First-fit colours of G^2, in about three messages for each port.
//
// Two nodes are within two hops exactly if both are in some node's queue
// (mis/score_order.h). So each node hands a turn along its queue, together with
// the colours that the queue has taken so far. A node that holds its own turn
// and those of all its neighbours is the earliest within two hops that has no
// colour. It takes the smallest free one and broadcasts it, and the turns move
// on. The three messages are the score, the turn and the colour.
//
// A message has room for one word of 64 colours, and a turn carries the first
// word that is not full. Where that does not settle the matter, the holder asks
// its neighbours for a later word. Their colours cannot change meanwhile, since
// it holds their turns.
#pragma once

#include <cstdint>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

// FirstFitColors and FirstFitRounds, for k = 2.
PerNode<uint32_t> ColorByTurns(Network& net, const NodeSet& candidates,
                               const PerNode<double>& scores);
Rounds ColorTurnsRounds(const Knowledge& known);

}  // namespace lockstep
