#include <algorithm>
#include <utility>

#include <lockstep/algorithms/mis/luby.h>
#include <lockstep/algorithms/mis/partial_mis.h>

namespace lockstep {
namespace {

// Undecided nodes draw priorities, and the best spread for k hops. Whoever
// hears none better than its own is still a contender at the end.
struct Compare {
  using Message = uint64_t;  // Random bits, then the ID.
  using Reduction = Minimum<Message>;
  uint64_t k;
  uint32_t random_bits;
  uint32_t id_shift;

  auto widths(const Knowledge& known) const {
    return Widths(random_bits + known.id_bits);
  }

  void Step(auto& node, uint64_t& best, Flag has_best, Flag contender) const {
    if (node.step() == 0) {
      best = node.random().Bits(random_bits) << id_shift | node.id();
    } else if (node.step() == k) {
      contender = !node.InboxImproves(best);
      return;
    } else if (has_best && best <= node.inbox()) {
      return;
    } else {
      best = node.inbox();
      contender = false;
    }
    has_best = true;
    node.Broadcast(best);
  }
};

}  // namespace

LubyResult Luby(Network& net, uint64_t k, const NodeSet& candidates) {
  const Knowledge& known = net.knowledge();
  const Compare compare = {k, std::clamp(3 * known.id_bits, 16U, 32U),
                           known.stored_id_bits()};
  PartialMis mis(net, k, candidates);
  NodeSet contenders;
  NodeSet has_best(net.size());
  PerNode<uint64_t> best(net.size());
  uint64_t iterations = 0;
  while (!mis.undecided.Empty()) {
    const Scope iteration = net.Iteration(iterations++);
    contenders = mis.undecided;
    has_best.Clear();
    net.Run("compare", compare,
            {.budget = k,
             .fragment = true,
             .participants = &mis.relays,
             .starters = &mis.undecided,
             .audience = &contenders},
            best, has_best, contenders);
    mis.Admit(net, contenders);
  }
  return {std::move(mis.set), iterations};
}

}  // namespace lockstep
