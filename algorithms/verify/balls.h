#pragma once

#include <cstdint>
#include <vector>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

// The first column gives each node of the subset a ruler in its component,
// which is its own ruler. The rulers are the set, if there is one, and meet the
// guarantee.
Verdict VerifyBalls(const Evidence& evidence);

// The sizes of the components of G^k[nodes], in near-linear time.
std::vector<uint64_t> PowerComponentSizes(const Graph& graph,
                                          const NodeSet& nodes, uint64_t k);

}  // namespace lockstep
