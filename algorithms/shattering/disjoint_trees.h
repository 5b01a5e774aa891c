// Vertex-disjoint trees in which a node knows only its parent and its level.
#pragma once

#include <cstdint>
#include <string_view>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

struct TreeSeat {
  Port parent;     // kNoPort at the top.
  uint32_t level;  // One more than the parent's.
};

struct DisjointTrees {
  DisjointTrees(const Network& net, uint64_t most_levels)
      : depth(most_levels), nodes(net.size()), seats(net.size()) {}

  uint64_t depth;  // No level is higher.
  NodeSet nodes;
  PerNode<TreeSeat> seats;
};

// In a convergecast, whether this is the step in which the node speaks, as its
// children's messages arrive. If not, it is woken then.
inline bool HasTurnToClimb(auto& node, const TreeSeat& seat, uint64_t depth) {
  const uint64_t turn = depth - seat.level;
  if (node.step() < turn) node.WakeAt(turn);
  return node.step() == turn;
}

// ORs the values of `holders` into those of the nodes above them. Returns both.
// Like TellDown, it takes `depth` exchanges of `bits` bits.
NodeSet OrUp(Network& net, std::string_view name, const DisjointTrees& trees,
             uint32_t bits, const NodeSet& holders, PerNode<uint64_t>& values);

// Copies the value of each of `roots` to its whole tree. Returns those trees'
// nodes.
NodeSet TellDown(Network& net, std::string_view name,
                 const DisjointTrees& trees, uint32_t bits,
                 const NodeSet& roots, PerNode<uint64_t>& values);

}  // namespace lockstep
