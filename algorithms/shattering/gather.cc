// SolveAtLeaders. What travels up and down a tree is in the order of the short
// IDs, so it need not name the members that it is about.

#include <utility>

#include <lockstep/algorithms/shattering/clusters.h>

namespace lockstep {
namespace {

// Clusters are not adjacent, so a member hears only its own.
struct LearnEarlierNeighbors {
  using Message = NodeId;
  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  void Step(auto& node, const ParallelBeep::Channel& channel,
            List<NodeId> earlier) const {
    if (node.step() == 0) node.Broadcast(channel.short_id);
    for (const auto mail : node.inbox()) {
      if (mail.message < channel.short_id) earlier.PushBack(mail.message);
    }
  }
};

// A cluster may hold all the nodes, and send all their edges up one.
uint64_t MostGatheredBits(const Knowledge& known) {
  if (known.bandwidth == kUnlimited) return kUnlimited;
  const Rounds member = Rounds(known.max_degree) * (known.id_bits + 1) + 1;
  return (member * known.nodes + 1).count();
}

struct AnyLength {
  using Message = Payload;
  uint64_t depth;

  uint64_t max_bits(const Knowledge& known) const {
    return MostGatheredBits(known);
  }
};

// A member is described by its earlier neighbours, each after a 0, and then a
// 1. The leader picks each member that has no earlier neighbour picked.
struct GatherAndPick : AnyLength {
  void Step(auto& node, const TreeSeat& seat, bool member,
            const ParallelBeep::Channel& channel,
            std::span<const NodeId> earlier, List<bool> picks) const {
    if (!HasTurnToClimb(node, seat, depth)) return;
    BitWriter& all = node.Compose();
    for (const NodeId neighbor : earlier)
      all.Put(0, 1).Put(neighbor, channel.id_bits);
    if (member) all.Put(1, 1);
    for (const auto mail : node.inbox()) all.Append(mail.message);
    if (seat.parent != kNoPort) return node.Send(seat.parent, all);

    for (BitReader reader(all.payload()); !reader.done();) {
      bool blocked = false;
      while (reader.Get(1) == 0) blocked |= picks[reader.Get(channel.id_bits)];
      picks.PushBack(!blocked);
    }
  }
};

// A node takes the first pick if it is a member, and deals the rest out. Every
// message starts with a 1, so that subtrees without members hear of it too.
struct DealPicks : AnyLength {
  void Step(auto& node, const TreeSeat& seat, bool member,
            std::span<const ShortIds::Subtree> subtrees,
            std::span<const bool> picks, Flag solved, Flag winner) const {
    if (node.step() == 0) {
      BitWriter hand;
      for (const bool pick : picks) hand.Put(pick ? 1 : 0, 1);
      return Deal(node, BitReader(hand.payload()), seat, member, subtrees,
                  solved, winner);
    }
    for (const auto [port, payload] : node.inbox()) {
      if (port != seat.parent) continue;
      BitReader hand(payload);
      hand.Skip(1);
      Deal(node, hand, seat, member, subtrees, solved, winner);
    }
  }

  void Deal(auto& node, BitReader hand, const TreeSeat& seat, bool member,
            std::span<const ShortIds::Subtree> subtrees, Flag solved,
            Flag winner) const {
    solved = true;
    winner = member && hand.Get(1) != 0;
    for (Port port = 0; node.step() < depth && port < node.degree(); ++port) {
      if (port == seat.parent) continue;
      BitWriter& writer = node.Compose().Put(1, 1);
      if (!subtrees.empty() && subtrees[0].port == port) {
        writer.Append(hand, subtrees[0].members);
        subtrees = subtrees.subspan(1);
      }
      node.Send(port, writer);
    }
    node.Halt();
  }
};

}  // namespace

ClusterSolution SolveAtLeaders(Network& net, const DisjointTrees& trees,
                               const ShortIds& ids) {
  const Scope phase = net.Phase("gather");
  PerNodeList<NodeId> earlier(net.size());
  net.Run("describe", LearnEarlierNeighbors{},
          {.budget = 1, .fragment = true, .participants = &ids.members},
          ids.channels, earlier);
  PerNodeList<bool> picks(net.size());
  net.Run("up", GatherAndPick{{trees.depth}},
          {trees.depth, true, &trees.nodes, &ids.members}, trees.seats,
          ids.members, ids.channels, std::as_const(earlier), picks);
  ClusterSolution solution = {NodeSet(net.size()), NodeSet(net.size())};
  net.Run("down", DealPicks{{trees.depth}},
          {trees.depth, true, &trees.nodes, &ids.leaders}, trees.seats,
          ids.members, ids.subtrees, std::as_const(picks), solution.solved,
          solution.winners);
  return solution;
}

Rounds GatheringRounds(const Knowledge& known, uint64_t depth) {
  return Rounds(depth) * 2 * known.RoundsFor(MostGatheredBits(known)) +
         known.RoundsFor(known.id_bits);
}

}  // namespace lockstep
