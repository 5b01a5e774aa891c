#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <lockstep/algorithms/power/neighborhoods.h>
#include <lockstep/algorithms/trees/scratch.h>

namespace lockstep {
namespace {

// A set of IDs that is quick to set up for each node anew.
class SeenIds {
 public:
  explicit SeenIds(size_t most)
      : slots_(Scratch<std::vector<NodeId>, SeenIds>()) {
    slots_.resize(std::bit_ceil(2 * most + 2), kVacant);
  }

  bool Insert(NodeId id) {
    for (size_t slot = id * kGoldenRatio >> 32;; ++slot) {
      NodeId& held = slots_[slot & (slots_.size() - 1)];
      if (held == id) return false;
      if (held != kVacant) continue;
      held = id;
      return true;
    }
  }

 private:
  static constexpr NodeId kVacant = ~NodeId{0};
  std::vector<NodeId>& slots_;
};

struct ShareIds {
  using Message = Payload;
  uint32_t depth;
  uint64_t most_ids;

  uint64_t max_bits(const Knowledge& known) const {
    return most_ids * known.id_bits;
  }

  void Step(auto& node, const Place& place, SeatCells dropped,
            PlaceDraft extended) const {
    const uint32_t id_bits = node.knowledge().id_bits;
    auto& plans = Scratch<std::vector<SeatPlan>>();
    for (uint32_t seat = 0, branch = 0; seat < place.seats.size(); ++seat) {
      if (dropped.Get(seat) % 2 != 0) continue;
      while (branch < place.branches.size() &&
             place.branches[branch].seats_end <= seat)
        ++branch;
      plans.push_back({place.seats[seat], branch < place.branches.size()
                                              ? place.branches[branch].port
                                              : kNoPort});
    }
    if (node.step() == 0) {
      node.Require(plans.size() <= most_ids,
                   "is in more trees than their bound allows");
      BitWriter& ids = node.Compose();
      for (const SeatPlan& plan : plans) {
        if (plan.seat.level == depth) ids.Put(plan.seat.tree, id_bits);
      }
      if (ids.bits() != 0) node.Broadcast(ids);
      if (!plans.empty()) node.WakeAt(1);
      return;
    }

    size_t most = plans.size();
    for (const auto mail : node.inbox()) most += mail.message.bits / id_bits;
    SeenIds seen(most);
    for (const SeatPlan& plan : plans) seen.Insert(plan.seat.tree);
    const auto known = std::ssize(plans);
    for (const auto [port, payload] : node.inbox()) {
      for (BitReader ids(payload); !ids.done();) {
        const auto id = static_cast<NodeId>(ids.Get(id_bits));
        if (seen.Insert(id)) plans.push_back({{id, depth + 1}, port});
      }
    }
    auto& by_parent = Scratch<std::vector<SeatPlan>, ShareIds>();
    std::merge(plans.begin(), plans.begin() + known, plans.begin() + known,
               plans.end(), std::back_inserter(by_parent),
               [](const SeatPlan& a, const SeatPlan& b) {
                 return a.parent < b.parent;
               });
    extended.Take(by_parent, node.degree());
  }
};

}  // namespace

Forest RootsOnly(Network& net, const NodeSet& members) {
  ForestDraft draft(net.size());
  net.Local(
      "root", &members,
      [](auto& node, PlaceDraft place) {
        const SeatPlan root = {{node.id(), 0}, kNoPort};
        place.Take({&root, 1});
      },
      draft);
  return {net, std::move(draft), {.depth = 0, .congestion = 1}};
}

Forest ExtendNeighborhoods(Network& net, Forest forest, uint64_t most_ids,
                           SeatValues* dropped) {
  const auto depth = static_cast<uint32_t>(forest.bounds().depth);
  std::optional<SeatValues> unused;
  ForestDraft draft(net.size());
  net.Run("share-ids", ShareIds{depth, most_ids},
          {.budget = 1, .fragment = true}, forest,
          dropped != nullptr ? *dropped : unused.emplace(net, forest, 1),
          draft);
  { const Forest spent = std::move(forest); }
  return {net,
          std::move(draft),
          {.depth = depth + uint64_t{1}, .congestion = most_ids},
          depth == 0 ? Forest::Shape::kStars : Forest::Shape::kAny};
}

}  // namespace lockstep
