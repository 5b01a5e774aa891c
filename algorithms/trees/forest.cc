#include <utility>
#include <vector>

#include <lockstep/algorithms/trees/forest.h>
#include <lockstep/algorithms/trees/scratch.h>

namespace lockstep {
namespace {

struct MeetChildren {
  using Message = Payload;
  Forest::Bounds bounds;

  uint64_t max_bits(const Knowledge& known) const {
    return bounds.congestion * known.id_bits;
  }

  void Step(auto& node, std::span<const Seat> seats, List<Branch> branches,
            List<uint32_t> children) const {
    const uint32_t id_bits = node.knowledge().id_bits;
    if (node.step() == 0) {
      uint32_t seat = 0;
      for (const Branch& branch : branches) {
        BitWriter& trees = node.Compose();
        for (; seat < branch.seats_end; ++seat)
          trees.Put(seats[seat].tree, id_bits);
        node.Send(branch.port, trees);
      }
      return;
    }

    auto& by_tree = Scratch<std::vector<uint64_t>>();
    for (uint32_t seat = 0; seat < seats.size(); ++seat) {
      if (seats[seat].level < bounds.depth)
        by_tree.push_back(uint64_t{seats[seat].tree} << 32 | seat);
    }
    std::sort(by_tree.begin(), by_tree.end());

    auto& merged = Scratch<std::vector<Branch>>();
    auto& found = Scratch<std::vector<uint32_t>>();
    const Branch* up = branches.begin();
    const auto add = [&](Port port) {
      uint32_t seats_end = merged.empty() ? 0 : merged.back().seats_end;
      if (up != branches.end() && up->port == port)
        seats_end = (up++)->seats_end;
      merged.push_back({port, seats_end, static_cast<uint32_t>(found.size())});
    };
    for (const auto [port, payload] : node.inbox()) {
      while (up != branches.end() && up->port < port) add(up->port);
      for (BitReader trees(payload); !trees.done();) {
        const uint64_t tree = trees.Get(id_bits);
        const auto own =
            std::lower_bound(by_tree.begin(), by_tree.end(), tree << 32);
        const bool seated = own != by_tree.end() && *own >> 32 == tree;
        node.Require(seated, "is the parent in a tree that it is not in");
        found.push_back(seated ? static_cast<uint32_t>(*own) : 0);
      }
      add(port);
    }
    while (up != branches.end()) add(up->port);
    branches.Assign(merged);
    children.Assign(found);
  }
};

}  // namespace

void PlaceDraft::Take(std::span<const SeatPlan> plans) const {
  auto& up = Scratch<std::vector<Branch>>();
  seats.Resize(plans.size());
  for (uint32_t seat = 0; seat < plans.size(); ++seat) {
    seats[seat] = plans[seat].seat;
    const Port parent = plans[seat].parent;
    if (parent == kNoPort) continue;
    if (up.empty() || up.back().port != parent) up.push_back({parent, 0, 0});
    up.back().seats_end = seat + 1;
  }
  branches.Assign(up);
}

Forest::Forest(Network& net, ForestDraft draft, Bounds bounds)
    : bounds_(bounds),
      seats_(std::move(draft.seats_)),
      branches_(std::move(draft.branches_)),
      children_(net.size()) {
  net.Run("meet-children", MeetChildren{bounds},
          {.budget = bounds.depth == 0 ? 0 : 1, .fragment = true},
          std::as_const(seats_), branches_, children_);
}

void Forest::SetComponentDepths(PerNode<uint32_t> depths) {
  // Shared edges would be cut up by the depth, which is then no longer common.
  if (shared()) FailModel("only disjoint trees can keep time by their own depths");
  depths_ = std::move(depths);
  const auto all = depths_.Collect();
  bounds_.depth = all.empty() ? 0 : *std::max_element(all.begin(), all.end());
}

}  // namespace lockstep
