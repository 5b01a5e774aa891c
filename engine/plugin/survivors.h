// Judges an output under faults. It is right if it is right for the graph that
// the surviving nodes form among themselves.
#pragma once

#include <cstdint>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::internal {

// Takes away the outputs of the crashed nodes, and each edge that only one end
// has marked. Returns how many survivors marked an edge to a survivor in vain.
uint64_t KeepSurvivorsOutput(const Graph& graph, const NodeSet& crashed,
                             Output& output);

// Calls the verifier with the crashed nodes taken out of the subset, and
// without their edges. The verdict always measures "violations", to which the
// `half_marked` of KeepSurvivorsOutput are added. `output` is that of the
// evidence, and is as it was afterwards.
Verdict VerifySurvivors(const Algorithm& algorithm, const Evidence& evidence,
                        Output& output, const NodeSet& crashed,
                        uint64_t half_marked);

}  // namespace lockstep::internal
