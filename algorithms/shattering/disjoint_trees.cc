#include <lockstep/algorithms/shattering/disjoint_trees.h>

namespace lockstep {
namespace {

struct TreeCast {
  using Message = uint64_t;
  uint64_t depth;
  uint32_t bits;

  auto widths(const Knowledge& /*known*/) const { return Widths(bits); }
};

struct CastUp : TreeCast {
  void Step(auto& node, const TreeSeat& seat, uint64_t& value,
            Flag reached) const {
    if (!HasTurnToClimb(node, seat, depth)) return;
    for (const auto mail : node.inbox()) value |= mail.message;
    reached = true;
    if (seat.parent != kNoPort) node.Send(seat.parent, value);
  }
};

// A node does not know its children, so it tells all its neighbours.
struct CastDown : TreeCast {
  void Step(auto& node, const TreeSeat& seat, uint64_t& value,
            Flag reached) const {
    bool told = node.step() == 0;
    for (const auto [port, message] : node.inbox()) {
      if (port != seat.parent) continue;
      value = message;
      told = true;
    }
    if (!told) return;
    reached = true;
    if (node.step() < depth) node.Broadcast(value);
    node.Halt();
  }
};

}  // namespace

NodeSet OrUp(Network& net, std::string_view name, const DisjointTrees& trees,
             uint32_t bits, const NodeSet& holders, PerNode<uint64_t>& values) {
  NodeSet reached(net.size());
  net.Run(name, CastUp{{trees.depth, bits}},
          {trees.depth, true, &trees.nodes, &holders}, trees.seats, values,
          reached);
  return reached;
}

NodeSet TellDown(Network& net, std::string_view name,
                 const DisjointTrees& trees, uint32_t bits,
                 const NodeSet& roots, PerNode<uint64_t>& values) {
  NodeSet reached(net.size());
  net.Run(name, CastDown{{trees.depth, bits}},
          {trees.depth, true, &trees.nodes, &roots}, trees.seats, values,
          reached);
  return reached;
}

}  // namespace lockstep
