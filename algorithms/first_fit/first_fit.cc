#include <algorithm>
#include <utility>

#include <lockstep/algorithms/first_fit/color_turns.h>
#include <lockstep/algorithms/first_fit/first_fit.h>
#include <lockstep/algorithms/mis/aggregation.h>
#include <lockstep/algorithms/mis/score_order.h>

namespace lockstep {
namespace {

// Only earlier neighbours speak before a node has chosen. Its colour is at most
// its degree, so a flag for each port can stand for the colours below that.
struct AwaitNeighbors {
  using Message = uint32_t;

  auto widths(const Knowledge& known) const {
    return Widths(BitsFor(MostFirstFitColors(known, 1)));
  }

  void Step(auto& node, QueueFacts& queue, std::span<bool> taken,
            uint32_t& color) const {
    for (const auto [port, theirs] : node.inbox()) {
      if (theirs < taken.size()) taken[theirs] = true;
      --queue.own_position;
    }
    if (queue.own_position != 0) return;
    node.SetOutput(color, static_cast<uint32_t>(
                              std::ranges::find(taken, false) - taken.begin()));
    node.Broadcast(color);
    node.Halt();
  }
};

PerNode<uint32_t> ColorAfterNeighbors(Network& net, const NodeSet& candidates,
                                      const PerNode<double>& scores) {
  PerNode<QueueFacts> queues =
      QueueByScore(net, candidates, candidates, scores).facts;
  PerPort<bool> taken = net.NewPerPort<bool>();
  PerNode<uint32_t> colors(net.size(), kNoColor);
  net.Run("choose", AwaitNeighbors{},
          {.fragment = true, .participants = &candidates}, queues, taken,
          colors);
  return colors;
}

// No node can see that a set is complete, so each gets the worst case's budget.
PerNode<uint32_t> ColorSetBySet(Network& net, uint64_t k, NodeSet uncolored,
                                const PerNode<double>& scores) {
  const Knowledge& known = net.knowledge();
  const NodeSet all = NodeSet::All(net.size());
  PerNode<uint32_t> colors(net.size(), kNoColor);
  for (uint32_t color = 0; !uncolored.Empty(); ++color) {
    const Scope iteration = net.Iteration(color);
    MemberClusters set;
    net.Phase("set", AggregationRounds(known, k), [&] {
      set = AggregateByScore(net, {k, uncolored, all, /*is_output=*/false},
                             scores, known.id_bits);
    });
    net.Local(
        "take", nullptr,
        [color](auto& node, NodeId member, Flag waits, uint32_t& own) {
          if (member != node.id()) return;
          node.SetOutput(own, color);
          waits = false;
        },
        std::as_const(set.member), uncolored, colors);
  }
  return colors;
}

}  // namespace

PerNode<uint32_t> FirstFitColors(Network& net, uint64_t k,
                                 const NodeSet& candidates,
                                 const PerNode<double>& scores) {
  if (k == 1) return ColorAfterNeighbors(net, candidates, scores);
  if (k == 2) return ColorByTurns(net, candidates, scores);
  return ColorSetBySet(net, k, candidates, scores);
}

uint64_t MostFirstFitColors(const Knowledge& known, uint64_t k) {
  const uint64_t degree = known.max_degree;
  if (degree <= 2) {
    return std::min(known.nodes, 1 + (degree == 2 ? 2 * k : degree));
  }
  absl::uint128 ball = 1;
  absl::uint128 layer = degree;
  for (uint64_t hop = 0; hop < k && ball < known.nodes; ++hop) {
    ball += layer;
    layer *= degree - 1;
  }
  return ball < known.nodes ? static_cast<uint64_t>(ball) : known.nodes;
}

Rounds FirstFitRounds(const Knowledge& known, uint64_t k) {
  const uint64_t colors = MostFirstFitColors(known, k);
  if (k == 1) {
    return Rounds(known.nodes) * known.RoundsFor(BitsFor(colors)) +
           QueueRounds(known);
  }
  return k == 2 ? ColorTurnsRounds(known)
                : AggregationRounds(known, k) * colors;
}

}  // namespace lockstep
