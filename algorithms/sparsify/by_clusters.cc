#include <array>
#include <utility>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/sparsify/by_clusters.h>

namespace lockstep {
namespace {

// Waiting candidates call up their cluster's tree, and only the paths that were
// called take part. So a pass is silent wherever nobody waits.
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

// The nodes within k hops of a cluster's candidates join its tree as observers.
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
            NodeId& home, Flag observer) const {
    border = {{seat.cluster, seat.level}, kNoPort};
    if (node.step() != 0) {
      const auto [port, message] = *node.inbox().begin();
      if (!in_tree || message.cluster != seat.cluster)
        border = {{message.cluster, message.level + 1}, port};
    }
    home = border.seat.tree;
    observer = true;
    if (node.step() < k) node.Broadcast({home, border.seat.level});
    node.Halt();
  }
};

Decomposition DecomposeForBorders(Network& net, uint64_t k,
                                  const NodeSet& candidates) {
  const Scope phase = net.Phase("decompose");
  return Decompose(net, {.k = 2 * k}, candidates);
}

}  // namespace

ClusterSparsifier::ClusterSparsifier(Network& net, Options options,
                                     const NodeSet& candidates)
    : net_(net),
      options_(std::move(options)),
      decomposition_(DecomposeForBorders(net, options_.sparsify.k, candidates)),
      waiting_(candidates) {}

NodeSet ClusterSparsifier::Pass() {
  const Scope phase = net_.Phase("sparsify");
  NodeSet chosen(net_.size());
  net_.Repeat(decomposition_.plan.colors, [&](uint64_t color) {
    chosen |= SparsifyColor(decomposition_.colors[color]);
    return color + 1 < decomposition_.colors.size();
  });
  ++passes_;
  return chosen;
}

NodeSet ClusterSparsifier::SparsifyColor(const ColorClass& color) {
  const uint64_t k = options_.sparsify.k;
  const uint64_t depth = decomposition_.plan.horizon + k;
  const NodeSet candidates = color.members & waiting_;
  NodeSet in_trees(net_.size());
  net_.Run("call", CallCluster{},
           {.budget = decomposition_.plan.horizon, .starters = &candidates},
           color.seats, in_trees);
  PerNode<SeatPlan> borders(net_.size());
  PerNode<NodeId> homes(net_.size(), ~NodeId{0});
  NodeSet observers(net_.size());
  net_.Run("borders", GrowBorders{k, depth},
           {.budget = k, .fragment = true, .starters = &candidates},
           color.seats, std::as_const(in_trees), borders, homes, observers);

  // An observer may also relay in the tree of another cluster.
  ForestDraft draft(net_.size());
  net_.Local(
      "sit", nullptr,
      [](auto& /*node*/, const ClusterSeat& seat, bool in_tree,
         const SeatPlan& border, bool observer, PlaceDraft place) {
        std::array<SeatPlan, 2> plans = {};
        size_t count = 0;
        if (in_tree)
          plans[count++] = {{seat.cluster, seat.level},
                            static_cast<Port>(seat.via)};
        if (observer && border.parent != kNoPort) plans[count++] = border;
        if (count == 2 && plans[0].parent > plans[1].parent)
          std::swap(plans[0], plans[1]);
        place.Take({plans.data(), count});
      },
      color.seats, std::as_const(in_trees), std::as_const(borders),
      std::as_const(observers), draft);
  const Forest forest(net_, std::move(draft),
                      {.depth = depth, .congestion = 2});
  if (options_.observe_trees) options_.observe_trees(forest);

  NodeSet sat_out(net_.size());
  const SeedRegions regions = {
      forest, observers, homes,
      options_.blocks_per_stage.value_or(net_.knowledge().id_bits), passes_};
  SparseSet sparse =
      SparsifyRegions(net_, options_.sparsify, candidates, regions, sat_out);
  effort_.stages += sparse.effort.stages;
  effort_.blocks_tried += sparse.effort.blocks_tried;
  waiting_ -= candidates - sat_out;
  waiting_ -= SpreadFlag(net_, "deactivate", 2 * k, sparse.set);
  return std::move(sparse.set);
}

}  // namespace lockstep
