#include <utility>
#include <vector>

#include <lockstep/algorithms/trees/forest.h>
#include <lockstep/algorithms/trees/scratch.h>

namespace lockstep {
namespace {

// Merges the ports that lead to children, in increasing order, into a node's
// branches.
class ChildList {
 public:
  explicit ChildList(List<Branch> branches)
      : branches_(branches), up_(branches.begin()) {}

  void StartPort(Port port) {
    while (up_ != branches_.end() && up_->port < port) AddBranch(up_->port);
    AddBranch(port);
  }
  void Add(uint32_t seat) {
    seats_.push_back(seat);
    ++merged_.back().children_end;
  }
  void Finish(List<uint32_t> children) {
    while (up_ != branches_.end()) AddBranch(up_->port);
    branches_.Assign(merged_);
    children.Assign(seats_);
  }

 private:
  void AddBranch(Port port) {
    uint32_t seats_end = merged_.empty() ? 0 : merged_.back().seats_end;
    if (up_ != branches_.end() && up_->port == port)
      seats_end = (up_++)->seats_end;
    merged_.push_back({port, seats_end, static_cast<uint32_t>(seats_.size())});
  }

  List<Branch> branches_;
  const Branch* up_;
  std::vector<Branch>& merged_ = Scratch<std::vector<Branch>>();
  std::vector<uint32_t>& seats_ = Scratch<std::vector<uint32_t>>();
};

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

    ChildList list(branches);
    for (const auto [port, payload] : node.inbox()) {
      list.StartPort(port);
      for (BitReader trees(payload); !trees.done();) {
        const uint64_t tree = trees.Get(id_bits);
        const auto own =
            std::lower_bound(by_tree.begin(), by_tree.end(), tree << 32);
        const bool seated = own != by_tree.end() && *own >> 32 == tree;
        node.Require(seated, "is the parent in a tree that it is not in");
        list.Add(seated ? static_cast<uint32_t>(*own) : 0);
      }
    }
    list.Finish(children);
  }
};

}  // namespace

void PlaceDraft::Take(std::span<const SeatPlan> plans, uint32_t ports) const {
  auto& up = Scratch<std::vector<Branch>>();
  seats.Resize(plans.size());
  for (uint32_t seat = 0; seat < plans.size(); ++seat) {
    seats[seat] = plans[seat].seat;
    const Port parent = plans[seat].parent;
    if (parent == kNoPort) continue;
    if (up.empty() || up.back().port != parent) up.push_back({parent, 0, 0});
    up.back().seats_end = seat + 1;
  }
  // Children will add branches, and a list that moves leaves its room behind.
  if (2 * up.size() >= ports) branches.Resize(ports);
  branches.Assign(up);
}

Forest::Forest(Network& net, ForestDraft draft, Bounds bounds, Shape shape)
    : bounds_(bounds),
      seats_(std::move(draft.seats_)),
      branches_(std::move(draft.branches_)),
      children_(net.size()) {
  if (bounds.depth == 0) return;
  if (shape == Shape::kAny) {
    net.Run("meet-children", MeetChildren{bounds},
            {.budget = 1, .fragment = true}, std::as_const(seats_), branches_,
            children_);
    return;
  }
  net.Local(
      "meet-children", nullptr,
      [](auto& node, auto seats, List<Branch> branches,
         List<uint32_t> children) {
        if (seats.empty() || seats.back().level != 0) return;
        ChildList list(branches);
        for (Port port = 0; port < node.degree(); ++port) {
          list.StartPort(port);
          list.Add(static_cast<uint32_t>(seats.size() - 1));
        }
        list.Finish(children);
      },
      std::as_const(seats_), branches_, children_);
}

void Forest::SetComponentDepths(PerNode<uint32_t> depths) {
  // Shared edges would be cut up by the depth, which is then no longer common.
  if (shared())
    FailModel("only disjoint trees can keep time by their own depths");
  depths_ = std::move(depths);
  const auto all = depths_.Collect();
  bounds_.depth = all.empty() ? 0 : *std::max_element(all.begin(), all.end());
}

}  // namespace lockstep
