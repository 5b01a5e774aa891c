// Luby's algorithm with short priorities that are compared bit by bit.
//
// Every undecided node starts an iteration as a contender, and draws its
// priority one bit at a time. Those that draw 1 beep for k hops, and those that
// draw 0 and hear a beep give up. Two contenders that last to the end within k
// hops of each other have drawn the same bits. One more beep finds such ties,
// and the contenders that hear nothing join the set.
//
// A priority has ceil(log2 (D + 1)) + 1 bits, where D bounds the degree in G^k.
// The best priority near a node is then tied with only a constant probability,
// so an iteration makes a constant share of the progress of one of luby.h.
//
// Output: an MIS of G^k[candidates]. The other nodes relay.
// Model:  randomized; always right. For k = 1 it is the beeping model. For
//         k = 2 every message has one bit, and beyond that the beep for ties
//         carries IDs (power_beep.h).
// Rounds: k for each bit and 2k more in an iteration, and O(log n) iterations
//         with high probability.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/mis/luby.h>

namespace lockstep {

LubyResult BitwiseLuby(Network& net, uint64_t k, const NodeSet& candidates);

}  // namespace lockstep
