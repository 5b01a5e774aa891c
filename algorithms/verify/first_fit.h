#pragma once

#include <cstdint>
#include <span>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

// Checks that the first column has the colours of sequential first fit on G^k:
// the nodes of the subset are visited by falling score, and among equal scores
// by rising ID, and each has the smallest colour that no earlier one within k
// hops has. Other nodes must have none. Measures "colors".
Verdict VerifyFirstFit(const Evidence& evidence, uint64_t k,
                       std::span<const double> scores);

}  // namespace lockstep
