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
  static constexpr bool kRunsInBlocks = true;
  uint64_t k;
  uint32_t random_bits;
  uint32_t id_shift;

  auto widths(const Knowledge& known) const {
    return Widths(random_bits + known.id_bits);
  }

  void Step(auto& node, auto&& best, auto has_best, auto contender) const {
    const auto adopt = [&](const auto& priority) {
      best = priority;
      has_best = true;
      node.Broadcast(priority);
    };
    if (node.step() == 0) {
      adopt(node.random().Bits(random_bits) << id_shift | node.id());
    } else if (node.step() == k) {
      contender = !node.InboxImproves(best);
    } else {
      const auto heard = node.inbox();
      node.Where(!has_best || heard < best, [&] {
        adopt(heard);
        contender = false;
      });
    }
  }
};

}  // namespace

LubyResult Luby(Network& net, uint64_t k, const NodeSet& candidates,
                bool is_output) {
  const Knowledge& known = net.knowledge();
  const Compare compare = {k, std::clamp(3 * known.id_bits, 16U, 32U),
                           known.stored_id_bits()};
  PartialMis mis(net, k, candidates);
  mis.is_output = is_output;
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
