#pragma once

#include <cstdint>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

// Measures "max_q_degree", the most other members within k hops of a node, and
// "domination", against the guarantee's. Takes time in proportion to the edges
// times that bound: it stops counting at twice the bound.
Verdict VerifySparseSet(const Evidence& evidence, uint64_t k);

}  // namespace lockstep
