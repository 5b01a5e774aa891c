// SolveByExecutions. Bit i of every mask belongs to execution i.

#include <algorithm>
#include <utility>

#include <lockstep/algorithms/mis/partial_mis.h>
#include <lockstep/algorithms/shattering/clusters.h>
#include <lockstep/algorithms/trees/pipeline.h>

namespace lockstep {
namespace {

using Channel = ParallelBeep::Channel;

struct Progress {
  uint64_t undecided;
  uint64_t joined;
  uint64_t announced;  // In this step, by this node or to it.
};

// The winners' flags of all executions spread for k hops.
struct AnnounceAll {
  using Message = uint64_t;
  using Reduction = BitwiseOr<Message>;
  uint64_t k;
  uint32_t executions;

  auto widths(const Knowledge& /*known*/) const { return Widths(executions); }

  void Step(auto& node, const Channel& channel, Progress& progress,
            Flag begun) const {
    if (!begun) progress.announced = 0;
    begun = true;
    const uint64_t news =
        (node.step() == 0 ? channel.beeps & ~channel.heard : node.inbox()) &
        ~progress.announced;
    if (node.step() == 0) progress.joined |= news;
    progress.announced |= news;
    progress.undecided &= ~news;
    if (news != 0 && node.step() < k) node.Broadcast(news);
  }
};

void RunExecutions(Network& net, const ExecutionOptions& options,
                   uint32_t executions, NodeSet running, const NodeSet& relays,
                   PerNode<Channel>& channels, PerNode<Progress>& progress) {
  const uint32_t id_bits = BitsFor(options.size_guess - 1);
  ParallelBeep beep(net, options.k, executions, id_bits);
  PerNodeList<uint32_t> exponents(net.size());
  net.Local(
      "begin", &running,
      [executions](auto& /*node*/, Progress& own, List<uint32_t> levels) {
        own.undecided = LowBits(executions);
        levels.Resize(executions);
      },
      progress, exponents);
  net.Repeat(options.steps.value_or(4 * uint64_t{id_bits} + 8), [&](uint64_t) {
    net.Local(
        "mark", &running,
        [](auto& node, const Progress& own, List<uint32_t> levels,
           Channel& channel) {
          channel.beeps = 0;
          for (uint64_t rest = own.undecided; rest != 0; rest &= rest - 1) {
            const uint32_t i = LowestBit(rest);
            levels[i] = NextExponent(levels[i], (channel.heard >> i & 1) != 0);
            if (FlipCoin(node.random(), levels[i]))
              channel.beeps |= uint64_t{1} << i;
          }
        },
        std::as_const(progress), exponents, channels);
    beep.Hear("beep", running, channels, &relays);
    NodeSet begun(net.size());
    net.Run("announce", AnnounceAll{options.k, executions},
            {options.k, true, &relays, &running, &running},
            std::as_const(channels), progress, begun);
    NodeSet unfinished(net.size());
    net.Local(
        "rest", &running,
        [](auto& /*node*/, const Progress& own, Flag goes_on) {
          goes_on = own.undecided != 0;
        },
        std::as_const(progress), unfinished);
    running = std::move(unfinished);
    return !running.Empty();
  });
}

}  // namespace

NodeSet SolveByExecutions(Network& net, const Clusters& clusters,
                          const ExecutionOptions& options,
                          const NodeSet& relays) {
  const uint32_t executions = ParallelBeep::InstancesThatFit(
      net.knowledge(), BitsFor(options.size_guess - 1));
  PerNode<Channel> channels(net.size());
  PerNode<Progress> progress(net.size());
  const NodeSet named =
      AssignShortIds(net, clusters, options.size_guess, channels);
  {
    const Scope phase = net.Phase("executions");
    RunExecutions(net, options, executions, named, relays, channels, progress);
  }

  // For each execution, the leader counts the members that it left undecided.
  // In a cluster that got no short IDs, whatever is adopted is empty.
  const Scope phase = net.Phase("adopt");
  const uint64_t count_bits = BitsFor(options.size_guess);
  SeatValues failures(net, clusters.trees, executions * count_bits);
  NodeSet holders = named;
  net.Local(
      "report", &named,
      [count_bits](auto& /*node*/, const Place& place, NodeId home,
                   const Progress& own, SeatCells cells) {
        for (uint64_t rest = own.undecided; rest != 0; rest &= rest - 1)
          cells.Add(SeatOf(place, home), LowestBit(rest) * count_bits, 1);
      },
      clusters.trees, clusters.homes, std::as_const(progress), failures);
  Convergecast(net, "convergecast", clusters.trees, holders, failures);

  SeatValues choices(net, clusters.trees, BitsFor(executions));
  PerNode<uint32_t> adopted(net.size());
  net.Local(
      "choose", &clusters.leaders,
      [=](auto& /*node*/, const Place& place, SeatCells counts,
          SeatCells choice, uint32_t& own) {
        for (uint32_t i = executions; i > 0; --i) {
          if (counts.Get(place.first_root(), (i - 1) * count_bits,
                         count_bits) == 0)
            own = i;
        }
        choice.Set(place.first_root(), own);
      },
      clusters.trees, failures, choices, adopted);
  Broadcast(net, "broadcast", clusters.trees, clusters.leaders, choices,
            holders);
  if (options.observe)
    options.observe(clusters, named, channels, executions, adopted);

  NodeSet winners(net.size());
  net.Local(
      "join", &named,
      [](auto& /*node*/, const Place& place, NodeId home, const Progress& own,
         SeatCells choice, Flag winner) {
        const uint64_t execution = choice.Get(SeatOf(place, home));
        winner = execution != 0 && (own.joined >> (execution - 1) & 1) != 0;
      },
      clusters.trees, clusters.homes, std::as_const(progress), choices,
      winners);
  return winners;
}

}  // namespace lockstep
