// Luby's maximal independent set, on G^k.
//
// Output: an MIS of G^k[candidates]. The other nodes relay.
// Model:  CONGEST, randomized; always right.
// Rounds: 2k per iteration, and O(log n) iterations with high probability.
// Source: Section 8.1. Equal random values are ordered by ID. A node forwards a
//         priority only if it is better than the last that it sent.
#pragma once

#include <cstdint>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

struct LubyResult {
  NodeSet set;
  uint64_t iterations = 0;
};

// `is_output` is that of PartialMis.
LubyResult Luby(Network& net, uint64_t k, const NodeSet& candidates,
                bool is_output = true);

}  // namespace lockstep
