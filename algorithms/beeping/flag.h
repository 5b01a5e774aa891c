// The anonymous k-hop flag, in the beeping model. Takes `hops` rounds.
#pragma once

#include <cstdint>
#include <string_view>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

// The nodes within `hops` of a source, the sources included. With
// `participants`, distances are measured among those alone.
NodeSet SpreadFlag(Network& net, std::string_view name, uint64_t hops,
                   const NodeSet& sources,
                   const NodeSet* participants = nullptr);

}  // namespace lockstep
