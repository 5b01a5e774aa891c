// SolveByExecutions. Bit i of every mask belongs to execution i.
//
// Clusters need be only k + 1 apart. Once two clusters' messages have reached a
// relay, nothing that it sends can reach a member in time, for that member
// would be within k hops of both. So a relay may mix or drop them.

#include <algorithm>
#include <utility>

#include <lockstep/algorithms/mis/partial_mis.h>
#include <lockstep/algorithms/shattering/clusters.h>

namespace lockstep {
namespace {

using Channel = ParallelBeep::Channel;

// Enough for any cluster's executions.
uint32_t MaskBits(const Knowledge& known) {
  return static_cast<uint32_t>(std::min<uint64_t>(known.bandwidth, 64));
}
uint32_t ChoiceBits(const Knowledge& known) {
  return BitsFor(MaskBits(known) - 1);
}

struct Progress {
  uint64_t joined;
  uint64_t announced;  // In this step, by this node or to it.
};

// The winners' flags of all executions spread for k hops.
struct AnnounceAll {
  using Message = uint64_t;
  using Reduction = BitwiseOr<Message>;
  uint64_t k;

  auto widths(const Knowledge& known) const { return Widths(MaskBits(known)); }

  void Step(auto& node, const Channel& channel, Progress& progress,
            uint64_t& undecided, Flag begun) const {
    if (!begun) progress.announced = 0;
    begun = true;
    const uint64_t news =
        (node.step() == 0 ? channel.beeps & ~channel.heard : node.inbox()) &
        ~progress.announced;
    if (node.step() == 0) progress.joined |= news;
    progress.announced |= news;
    undecided &= ~news;
    if (news != 0 && node.step() < k) node.Broadcast(news);
  }
};

// Returns the members that some execution left `undecided`.
NodeSet RunExecutions(Network& net, uint64_t k, uint64_t steps, NodeSet running,
                      const NodeSet& relays, PerNode<Channel>& channels,
                      PerNode<Progress>& progress,
                      PerNode<uint64_t>& undecided) {
  const Scope phase = net.Phase("executions");
  ParallelBeep beep(net, k);
  PerNodeList<uint32_t> exponents(net.size());
  net.Local(
      "begin", &running,
      [](auto& node, const Channel& channel, uint64_t& open,
         List<uint32_t> levels) {
        const uint32_t executions =
            ParallelBeep::Instances(node.knowledge(), channel.id_bits);
        open = LowBits(executions);
        levels.Resize(executions);
      },
      std::as_const(channels), undecided, exponents);
  net.Repeat(steps, [&](uint64_t) {
    net.Local(
        "mark", &running,
        [](auto& node, uint64_t open, List<uint32_t> levels, Channel& channel) {
          channel.beeps = 0;
          for (; open != 0; open &= open - 1) {
            const uint32_t i = LowestBit(open);
            levels[i] = NextExponent(levels[i], (channel.heard >> i & 1) != 0);
            if (node.random().AllHeads(levels[i]))
              channel.beeps |= uint64_t{1} << i;
          }
        },
        std::as_const(undecided), exponents, channels);
    beep.Hear("beep", running, channels, &relays);
    NodeSet begun(net.size());
    net.Run("announce", AnnounceAll{k}, {k, true, &relays, &running, &running},
            std::as_const(channels), progress, undecided, begun);
    NodeSet unfinished(net.size());
    net.Local(
        "rest", &running,
        [](auto& /*node*/, uint64_t open, Flag goes_on) {
          goes_on = open != 0;
        },
        std::as_const(undecided), unfinished);
    running = std::move(unfinished);
    return !running.Empty();
  });
  return running;
}

}  // namespace

ClusterSolution SolveByExecutions(Network& net, uint64_t k, uint64_t steps,
                                  const DisjointTrees& trees, ShortIds& ids,
                                  const NodeSet& relays) {
  const Knowledge& known = net.knowledge();
  PerNode<Progress> progress(net.size());
  PerNode<uint64_t> unfinished(net.size());
  const NodeSet stragglers = RunExecutions(net, k, steps, ids.members, relays,
                                           ids.channels, progress, unfinished);
  OrUp(net, "report", trees, MaskBits(known), stragglers, unfinished);

  PerNode<uint64_t> choices(net.size());
  NodeSet adopters(net.size());
  net.Local(
      "choose", &ids.leaders,
      [](auto& node, const Channel& channel, uint64_t open, uint64_t& choice,
         Flag adopts) {
        const uint64_t finished =
            ~open &
            LowBits(ParallelBeep::Instances(node.knowledge(), channel.id_bits));
        adopts = finished != 0;
        if (finished != 0) choice = LowestBit(finished);
      },
      std::as_const(ids.channels), std::as_const(unfinished), choices,
      adopters);
  NodeSet solved =
      TellDown(net, "adopt", trees, ChoiceBits(known), adopters, choices);

  NodeSet winners(net.size());
  net.Local(
      "join", &solved,
      [](auto& /*node*/, const Progress& own, uint64_t choice, Flag winner) {
        winner = (own.joined >> choice & 1) != 0;
      },
      std::as_const(progress), std::as_const(choices), winners);
  return {std::move(solved), std::move(winners), std::move(choices)};
}

Rounds ExecutionRounds(const Knowledge& known, uint64_t k, uint64_t steps,
                       uint64_t depth) {
  // A mask, and so a choice, fits one message.
  return Rounds(steps) * k *
             (known.RoundsFor(ParallelBeep::WidestMessage(known)) + 1) +
         Rounds(depth) * 2;
}

}  // namespace lockstep
