// The ways to decompose G^k. All end with the derandomized colours of
// decomposition.h, and so colour every node. Two try ceil(log n) colours of
// hashed_color.h first, which as a rule leave nobody.
#pragma once

#include <cstdint>
#include <vector>

#include <lockstep/algorithms/decompose/decomposition.h>

namespace lockstep {

enum class DecompositionMethod { kDerandomized, kHashed, kRandom };

// The colours that come before the derandomized ones.
uint64_t GuessedColors(const Knowledge& known, DecompositionMethod method);

// The colours that were used. It ends with the last of them, so nothing may
// follow it.
std::vector<ColorClass> DecomposeBy(Network& net, DecompositionMethod method,
                                    uint64_t k, const NodeSet& nodes);

// The rounds of all the colours that an input may need.
Rounds DecomposeByRounds(const Knowledge& known, DecompositionMethod method,
                         uint64_t k);

}  // namespace lockstep
