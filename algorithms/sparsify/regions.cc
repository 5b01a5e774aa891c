#include <array>
#include <utility>

#include <lockstep/algorithms/sparsify/regions.h>

namespace lockstep {
namespace {

// Members call up their cluster's tree, and only the paths that were called
// take part.
struct CallCluster {
  using Message = bool;
  auto widths(const Knowledge& /*known*/) const { return Widths(1); }

  void Step(auto& node, const ClusterSeat& seat, Flag called) const {
    called = true;
    if (seat.via != tokens::kOwnToken)
      node.Send(static_cast<Port>(seat.via), true);
    node.Halt();
  }
};

// The nodes within k hops of a cluster's members join its tree as observers.
// Clusters are more than 2k apart, so each hears of only one.
struct GrowBorders {
  struct Message {
    NodeId cluster;
    uint32_t level;
  };
  uint64_t k;
  uint64_t depth;

  auto widths(const Knowledge& known) const {
    return Widths(known.id_bits, BitsFor(depth));
  }

  void Step(auto& node, const ClusterSeat& seat, bool in_tree, SeatPlan& border,
            Flag observer) const {
    border = {{seat.cluster, seat.level}, kNoPort};
    if (node.step() != 0) {
      const auto [port, message] = *node.inbox().begin();
      if (!in_tree || message.cluster != seat.cluster)
        border = {{message.cluster, message.level + 1}, port};
    }
    observer = true;
    if (node.step() < k) node.Broadcast({border.seat.tree, border.seat.level});
    node.Halt();
  }
};

}  // namespace

Regions RegionsOf(Network& net, const ColorClass& color, uint64_t hops,
                  uint64_t depth) {
  const Forest::Bounds bounds = RegionBounds(hops, depth);
  NodeSet in_trees(net.size());
  net.Run("call", CallCluster{}, {.budget = depth, .starters = &color.members},
          color.seats, in_trees);
  PerNode<SeatPlan> borders(net.size());
  NodeSet observers(net.size());
  net.Run("borders", GrowBorders{hops, bounds.depth},
          {.budget = hops, .fragment = true, .starters = &color.members},
          color.seats, std::as_const(in_trees), borders, observers);

  // An observer may also relay in the tree of another cluster.
  ForestDraft draft(net.size());
  PerNode<uint8_t> homes(net.size());
  const NodeSet seated = in_trees | observers;
  net.Local(
      "sit", &seated,
      [](auto& /*node*/, const ClusterSeat& seat, bool in_tree,
         const SeatPlan& border, bool observer, PlaceDraft place,
         uint8_t& home) {
        std::array<SeatPlan, 2> plans = {};
        size_t count = 0;
        if (in_tree)
          plans[count++] = {{seat.cluster, seat.level},
                            static_cast<Port>(seat.via)};
        if (observer && border.parent != kNoPort) plans[count++] = border;
        if (count == 2 && plans[0].parent > plans[1].parent)
          std::swap(plans[0], plans[1]);
        place.Take({plans.data(), count});
        home = plans[0].seat.tree == border.seat.tree ? 0 : 1;
      },
      color.seats, std::as_const(in_trees), std::as_const(borders),
      std::as_const(observers), draft, homes);
  return {Forest(net, std::move(draft), bounds), std::move(observers),
          std::move(homes)};
}

Forest::Bounds RegionBounds(uint64_t hops, uint64_t depth) {
  return {.depth = depth + hops, .congestion = 2};
}

Rounds RegionsRounds(const Knowledge& known, uint64_t hops, uint64_t depth) {
  const Forest::Bounds bounds = RegionBounds(hops, depth);
  return Rounds(hops) * known.RoundsFor(known.id_bits + BitsFor(bounds.depth)) +
         depth + known.RoundsFor(bounds.congestion * known.id_bits);
}

uint64_t WorstClusterDepth(const Knowledge& known, uint64_t hops) {
  return DecompositionPlan(known, {.k = 2 * hops}).horizon;
}

}  // namespace lockstep
