// Every living node floods a token with its ID. The token leaves 4k + 1 steps
// early for each trailing zero of a hash of that ID, so a few tokens have a
// long head start. Every node keeps only the first token to arrive, whose owner
// is its centre. Where two clusters come close, the one with the larger centre
// gives way: a node takes the colour if it hears of no smaller centre within k
// hops.
#include <algorithm>
#include <bit>
#include <utility>

#include <lockstep/algorithms/decompose/hashed_color.h>

namespace lockstep {
namespace {

constexpr NodeId kNoCentre = ~NodeId{0};

// When the token of a node with these random or hashed bits leaves.
struct DelayRule {
  uint32_t step;
  uint32_t phases;

  DelayRule(const Knowledge& known, uint64_t k) {
    const tokens::Plan plan = DecompositionPlan(known, {.k = k});
    step = plan.delay_step;
    phases = plan.phases;
  }
  uint32_t operator()(uint64_t bits) const {
    return step * (phases - std::min<uint32_t>(phases, std::countr_zero(bits)));
  }
};

uint64_t LatestDelay(const Knowledge& known, uint64_t k) {
  return DelayRule(known, k)(1);
}

// Each node keeps and forwards one token: the earliest, then the smallest. This
// is also the first hop of the running minimum, so a node that has its token
// goes on listening. The step is the time.
struct RaceTokens {
  struct Message {
    NodeId token;
    bool living;  // The sender.
  };
  uint64_t latest;

  auto widths(const Knowledge& known) const { return Widths(known.id_bits, 1); }

  void Step(auto& node, bool living, uint32_t delay, ClusterSeat& seat,
            Flag in_tree, NodeId& lowest) const {
    const auto now = static_cast<uint32_t>(node.step());
    ClusterSeat best = {tokens::kOwnToken, kNoCentre, now};
    if (living && now == 0 && delay != 0) return node.WakeAt(delay);
    if (living && now == delay) best.cluster = node.id();
    for (const auto [port, message] : node.inbox()) {
      if (message.token < best.cluster) best = {port, message.token, now};
      if (message.living) lowest = std::min(lowest, message.token);
    }
    if (in_tree || now > latest) return;
    seat = best;
    in_tree = true;
    node.Broadcast({seat.cluster, living});
  }
};

// The other hops of the running minimum.
struct SpreadLowestCentre {
  using Message = NodeId;
  using Reduction = Minimum<Message>;
  uint64_t hops;

  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  void Step(auto& node, NodeId& lowest) const {
    if (node.step() != 0) {
      const NodeId heard = node.inbox();
      if (heard >= lowest) return;
      lowest = heard;
    }
    if (node.step() < hops) node.Broadcast(lowest);
  }
};

}  // namespace

ColorClass HashedColor(Network& net, uint64_t k, std::optional<uint64_t> index,
                       const NodeSet& living) {
  const uint64_t latest = LatestDelay(net.knowledge(), k);
  PerNode<uint32_t> delays(net.size());
  net.Local(
      "delay", &living,
      [index, rule = DelayRule(net.knowledge(), k)](auto& node,
                                                    uint32_t& delay) {
        delay =
            rule(index ? DelayHash(*index, node.id()) : node.random().Bits(64));
      },
      delays);

  ColorClass color = {NodeSet(net.size()), NodeSet(net.size()),
                      PerNode<ClusterSeat>(net.size())};
  PerNode<NodeId> lowest(net.size(), kNoCentre);
  net.Run("search", RaceTokens{latest},
          {.budget = latest + 1, .fragment = true, .starters = &living}, living,
          std::as_const(delays), color.seats, color.in_trees, lowest);

  // A living node has sent its own centre already.
  NodeSet has_news(net.size());
  net.Local(
      "compare", nullptr,
      [](auto& /*node*/, bool alive, const ClusterSeat& seat, NodeId& low,
         Flag news) {
        const NodeId sent = alive ? seat.cluster : kNoCentre;
        news = low < sent;
        low = std::min(low, sent);
      },
      living, std::as_const(color.seats), lowest, has_news);
  net.Run("separate", SpreadLowestCentre{k - 1},
          {.budget = k - 1, .fragment = true, .starters = &has_news}, lowest);
  net.Local(
      "join", &living,
      [](auto& node, const ClusterSeat& seat, NodeId low, Flag member) {
        node.SetOutput(member, low == seat.cluster);
      },
      std::as_const(color.seats), std::as_const(lowest), color.members);
  return color;
}

void CutClusters(Network& net, uint64_t k, uint64_t index, uint64_t depth,
                 ColorClass& color) {
  const NodeSet seated = color.in_trees;
  net.Local(
      "cut", &seated,
      [=, rule = DelayRule(net.knowledge(), k)](
          auto& /*node*/, ClusterSeat& seat, Flag in_tree, Flag member) {
        seat.level -= rule(DelayHash(index, seat.cluster));
        if (seat.level <= depth) return;
        in_tree = false;
        member = false;
      },
      color.seats, color.in_trees, color.members);
}

Rounds HashedColorRounds(const Knowledge& known, uint64_t k) {
  return Rounds(LatestDelay(known, k) + 1) *
             known.RoundsFor(known.id_bits + 1) +
         Rounds(k - 1) * known.RoundsFor(known.id_bits);
}

}  // namespace lockstep
