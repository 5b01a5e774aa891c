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

// The same flag, where it settles the output of the `concerned` nodes that it
// reaches. Each of them calls NoteDecided when it arrives.
NodeSet SpreadVerdict(Network& net, std::string_view name, uint64_t hops,
                      const NodeSet& sources, const NodeSet& concerned);

// Flags that are spread one after another, to take nodes out for good. A node
// forwards one only if it has more hops left than any that it forwarded before.
class LastingFlag {
 public:
  LastingFlag(Network& net, uint8_t hops)
      : net_(net), hops_(hops), forwarded_(net.size()) {}

  // Nodes within `hops` of a source: at least those that no flag reached
  // before.
  NodeSet Spread(std::string_view name, const NodeSet& sources);

 private:
  Network& net_;
  uint8_t hops_;
  PerNode<uint8_t> forwarded_;
};

}  // namespace lockstep
