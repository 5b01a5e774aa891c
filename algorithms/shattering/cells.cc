#include <utility>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/shattering/cells.h>

namespace lockstep {
namespace {

// A cell's news is its cluster, and below that whether its ball is coloured.
uint32_t NewsBits(const Knowledge& known) { return known.id_bits + 1; }

// A search from each leader, through the cells of its cluster.
struct SearchCluster {
  using Message = NodeId;
  uint64_t depth;

  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  void Step(auto& node, uint64_t news, TreeSeat& seat, Flag seated) const {
    const auto cluster = static_cast<NodeId>(news / 2);
    Port parent = kNoPort;
    for (const auto [port, message] : node.inbox()) {
      if (message == cluster && parent == kNoPort) parent = port;
    }
    if (node.step() != 0 && parent == kNoPort) return;
    seat = {parent, static_cast<uint32_t>(node.step())};
    seated = true;
    if (node.step() < depth) node.Broadcast(cluster);
    node.Halt();
  }
};

}  // namespace

Cells GrowCells(Network& net, uint64_t k, const Zone& zone, uint64_t radius,
                const NodeSet& undecided) {
  NodeSet rulers =
      SpreadFlag(net, "call", radius, undecided, &zone.nodes) & zone.rulers;
  ZoneFlood flood = FloodZone(net, "cells", zone, rulers, CellDepth(k, radius),
                              ZoneFlood::Keep::kFirst);
  NodeSet inner(net.size());
  net.Local(
      "measure", &flood.trees.nodes,
      [radius](auto& /*node*/, const TreeSeat& seat, Flag near) {
        near = seat.level <= radius;
      },
      std::as_const(flood.trees.seats), inner);
  return {std::move(flood.trees), std::move(flood.tokens), std::move(rulers),
          std::move(inner), zone.rim};
}

Rounds GrowCellsRounds(const Knowledge& known, uint64_t k, uint64_t radius) {
  return FloodZoneRounds(known, CellDepth(k, radius)) + radius;
}

NodeSet LivingBalls(Network& net, const Cells& cells,
                    const NodeSet& undecided) {
  PerNode<uint64_t> zeros(net.size());  // That a message comes is enough.
  return OrUp(net, "living", cells.trees, 1, cells.inner & undecided, zeros) &
         cells.rulers;
}

Clusters ExpandClusters(Network& net, const Cells& cells,
                        const ColorClass& color, uint64_t depth,
                        const NodeSet& undecided) {
  Clusters clusters = {{net, depth},
                       NodeSet(net.size()),
                       NodeSet(net.size()),
                       NodeSet(net.size())};
  PerNode<uint64_t> news(net.size());
  net.Local(
      "tell", &color.in_trees,
      [](auto& node, const ClusterSeat& seat, bool colored, uint64_t& own,
         Flag leader) {
        own = 2 * uint64_t{seat.cluster} + (colored ? 1 : 0);
        leader = seat.cluster == node.id();
      },
      color.seats, color.members, news, clusters.leaders);
  const NodeSet told =
      TellDown(net, "tell-cells", cells.trees, NewsBits(net.knowledge()),
               color.in_trees, news);
  net.Run("search", SearchCluster{depth},
          {depth, true, &told, &clusters.leaders}, std::as_const(news),
          clusters.trees.seats, clusters.trees.nodes);
  const NodeSet candidates = told & cells.inner & undecided;
  net.Local(
      "join", &candidates,
      [](auto& node, uint64_t own, bool seated, Flag member) {
        node.Require(seated, "is not reached by its cluster's tree");
        member = own % 2 != 0;
      },
      std::as_const(news), std::as_const(clusters.trees.nodes),
      clusters.members);
  return clusters;
}

Rounds ExpansionRounds(const Knowledge& known, uint64_t cell_depth,
                       uint64_t depth) {
  return Rounds(cell_depth) * known.RoundsFor(NewsBits(known)) +
         Rounds(depth) * known.RoundsFor(known.id_bits);
}

}  // namespace lockstep
