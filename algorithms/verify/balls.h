#pragma once

#include <cstdint>
#include <vector>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

// A node's part in the Steiner tree of one ball.
struct BallSeat {
  NodeIndex node;
  NodeId ruler;
  Port parent;
  uint32_t level;
};
using BallTrees = CountedVector<BallSeat>;

// The first column gives each node of the subset a ruler, which is its own
// ruler. The rulers are the set, if there is one, and meet the guarantee. The
// certificate, BallTrees, leads each node to its own ruler within the
// domination.
Verdict VerifyBalls(const Evidence& evidence);

// The sizes of the components of G^k[nodes], in near-linear time.
std::vector<uint64_t> PowerComponentSizes(const Graph& graph,
                                          const NodeSet& nodes, uint64_t k);

}  // namespace lockstep
