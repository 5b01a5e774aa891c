#include <utility>

#include <lockstep/algorithms/trees/labeled_trees.h>

namespace lockstep {
namespace {

struct FollowLabels {
  using Message = Payload;
  Forest::Bounds bounds;

  uint64_t max_bits(const Knowledge& known) const {
    return bounds.congestion * known.id_bits;
  }

  void Step(auto& node, std::span<const NodeId> labels,
            List<SeatPlan> seats) const {
    const uint32_t id_bits = node.knowledge().id_bits;
    BitWriter& fresh = node.Compose();
    const auto sit = [&](NodeId tree, Port parent) {
      const auto seated = [&](const SeatPlan& plan) {
        return plan.seat.tree == tree;
      };
      if (seats.size() == bounds.congestion ||
          std::any_of(seats.begin(), seats.end(), seated))
        return;
      seats.PushBack({{tree, static_cast<uint32_t>(node.step())}, parent});
      fresh.Put(tree, id_bits);
    };
    if (node.step() == 0) sit(node.id(), kNoPort);
    for (const auto [port, payload] : node.inbox()) {
      for (BitReader trees(payload); !labels.empty() && !trees.done();) {
        const auto tree = static_cast<NodeId>(trees.Get(id_bits));
        if (std::find(labels.begin(), labels.end(), tree) != labels.end())
          sit(tree, port);
      }
    }
    if (fresh.bits() != 0 && node.step() < bounds.depth) node.Broadcast(fresh);
  }
};

}  // namespace

PerNodeList<SeatPlan> SearchLabels(Network& net,
                                   const PerNodeList<NodeId>& labels,
                                   const NodeSet& roots,
                                   const Forest::Bounds& bounds) {
  PerNodeList<SeatPlan> seats(net.size());
  net.Run("search-labels", FollowLabels{bounds},
          {.budget = bounds.depth, .fragment = true, .starters = &roots},
          labels, seats);
  return seats;
}

Forest ForestOf(Network& net, PerNodeList<SeatPlan> seats,
                const Forest::Bounds& bounds) {
  ForestDraft draft(net.size());
  net.Local(
      "sit", nullptr,
      [](auto& /*node*/, List<SeatPlan> plans, PlaceDraft place) {
        if (plans.empty()) return;
        std::sort(plans.begin(), plans.end(),
                  [](const SeatPlan& a, const SeatPlan& b) {
                    return std::pair(a.parent, a.seat.tree) <
                           std::pair(b.parent, b.seat.tree);
                  });
        place.Take(plans.span());
      },
      seats, draft);
  return {net, std::move(draft), bounds};
}

}  // namespace lockstep
