#pragma once

#include <cstdint>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

// The set is exactly the nodes that have another member of the subset within k
// hops. Runs in linear time, and measures "wrong_nodes".
Verdict VerifyBeeps(const Evidence& evidence, uint64_t k);

}  // namespace lockstep
