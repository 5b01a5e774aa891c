#pragma once

#include <cstdint>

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
// domination. No edge is in more of its trees than the "congestion". Each ball
// is 2k-connected by paths among the nodes of its tree; "disconnected_balls"
// counts the others.
Verdict VerifyBalls(const Evidence& evidence);

}  // namespace lockstep
