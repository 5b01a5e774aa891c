#include <algorithm>
#include <utility>

#include <lockstep/algorithms/mis/luby.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>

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
    } else if (has_best && best <= node.inbox()) {
      return;
    } else {
      best = node.inbox();
      contender = false;
    }
    has_best = true;
    if (node.step() < k) node.Broadcast(best);
  }
};

// Winners join, and tell the nodes within k hops. A node within ceil(k/2) hops
// lies on no path of k edges between undecided nodes, so it stops relaying.
struct Announce {
  using Message = Beep;
  uint64_t k;

  void Step(auto& node, Flag in_set, Flag undecided, Flag relay) const {
    if (node.step() == 0) node.SetOutput(in_set, true);
    undecided = false;
    if (node.step() <= (k + 1) / 2) relay = false;
    if (node.step() < k) node.Broadcast({});
    node.Halt();
  }
};

const Registration kLuby({
    .name = "luby",
    .summary = "a maximal independent set of G^k, by Luby's algorithm",
    .promise = "independence k+1, domination k",
    .parameters = {kPower},
    .guarantee = [](const Input& input) -> Figures {
      const uint64_t k = input.arguments.Get(kPower);
      return {{"independence", k + 1}, {"domination", k}};
    },
    .run = [](Network& net, const Input& input) -> Output {
      LubyResult luby = Luby(net, input.arguments.Get(kPower), input.subset);
      return {.set = std::move(luby.set),
              .figures = {{"iterations", luby.iterations}}};
    },
    .verify = VerifyRulingSet,
});

}  // namespace

LubyResult Luby(Network& net, uint64_t k, const NodeSet& candidates) {
  const Knowledge& known = net.knowledge();
  const Compare compare = {k, std::clamp(3 * known.id_bits, 16U, 32U),
                           known.stored_id_bits()};
  LubyResult result = {NodeSet(net.size())};
  NodeSet undecided = candidates;
  NodeSet relays = NodeSet::All(net.size());
  NodeSet contenders;
  NodeSet has_best(net.size());
  PerNode<uint64_t> best(net.size());
  while (!undecided.Empty()) {
    const Scope iteration = net.Iteration(result.iterations++);
    contenders = undecided;
    has_best.Clear();
    net.Run("compare", compare,
            {.budget = k,
             .fragment = true,
             .participants = &relays,
             .starters = &undecided,
             .audience = &contenders},
            best, has_best, contenders);
    net.Run("announce", Announce{k},
            {.budget = k,
             .participants = &relays,
             .starters = &contenders,
             .audience = &undecided},
            result.set, undecided, relays);
  }
  return result;
}

}  // namespace lockstep
