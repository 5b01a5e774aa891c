#pragma once

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

// Each of `nodes` joins the result with that probability. It takes no rounds.
inline NodeSet SampleNodes(Network& net, const NodeSet& nodes, double chance) {
  NodeSet sampled(net.size());
  net.Local(
      "sample", &nodes,
      [chance](auto& node, Flag chosen) {
        chosen = node.random().Chance(chance);
      },
      sampled);
  return sampled;
}

}  // namespace lockstep
