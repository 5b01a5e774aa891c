// The inputs and weights that the audit makes up.
#pragma once

#include <cstdint>

#include <lockstep/engine/audit/pairs.h>

namespace lockstep::audit {

// Gives both graphs what the algorithm declares. They differ wherever the
// graphs do, and in some pairs at one more edge. What all nodes know of them is
// the same in both.
void SupplyInputs(const Algorithm& algorithm, uint64_t seed, uint64_t index,
                  GraphPair& pair);

// Lets CheckOptions pass before there is a pair.
void PromiseInputs(const Algorithm& algorithm, RunOptions& options);

}  // namespace lockstep::audit
