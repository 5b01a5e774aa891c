// A ruling set from a colouring, digit by digit.
//
// The candidates go through the digits of their colours. At each digit, a
// candidate leaves if one that remains within k hops has a smaller value there.
// Two that stay to the end agree in every digit, so they are over k hops apart.
//
// Output: a subset of the candidates with independence k + 1 that dominates
//         them within k * ceil(log_base colours) hops.
// Model:  beeping, deterministic.
// Rounds: k * (base - 1) per digit. Each value has a turn of k rounds, except
//         the largest, which has nobody to remove.
// Source: Theorem 6.1.
#pragma once

#include <cstdint>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

// ceil(log_base colors).
uint64_t DigitCount(uint64_t colors, uint64_t base);

Rounds DigitRulingRounds(uint64_t k, uint64_t color_count, uint64_t base);

// Candidates within k hops must have different colours, all below
// `color_count`.
NodeSet DigitRulingSet(Network& net, uint64_t k, NodeSet candidates,
                       const PerNode<uint64_t>& colors, uint64_t color_count,
                       uint64_t base);

}  // namespace lockstep
