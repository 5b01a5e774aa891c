#include <algorithm>
#include <utility>

#include <lockstep/algorithms/shattering/clusters.h>

namespace lockstep {
namespace {

// A complaint counts as n + 1, where the sums saturate.
struct CountMembers {
  using Message = uint64_t;
  uint64_t depth;

  auto widths(const Knowledge& known) const {
    return Widths(known.id_bits + 1);
  }

  void Step(auto& node, const TreeSeat& seat, bool leader, bool member,
            bool complains, List<ShortIds::Subtree> subtrees,
            ParallelBeep::Channel& channel, Flag goes_on) const {
    if (!HasTurnToClimb(node, seat, depth)) return;
    const uint64_t too_many = node.knowledge().nodes + 1;
    uint64_t count = complains ? too_many : member ? 1 : 0;
    for (const auto [port, below] : node.inbox()) {
      count = std::min(count + below, too_many);
      if (count < too_many)
        subtrees.PushBack({port, static_cast<uint32_t>(below)});
    }
    if (seat.parent != kNoPort) return node.Send(seat.parent, count);
    if (!leader || count == too_many) return;
    channel.id_bits = BitsFor(count - 1);
    goes_on = true;
  }
};

struct DealRanges {
  struct Message {
    NodeId first;
    uint32_t id_bits;
  };

  auto widths(const Knowledge& known) const {
    return Widths(known.id_bits, ParallelBeep::kWidthBits);
  }

  void Step(auto& node, bool member,
            std::span<const ShortIds::Subtree> subtrees,
            ParallelBeep::Channel& channel, Flag named) const {
    NodeId next = 0;
    for (const auto mail : node.inbox()) {
      next = mail.message.first;
      channel.id_bits = mail.message.id_bits;
    }
    if (member) channel.short_id = next++;
    named = member;
    for (const auto [port, members] : subtrees)
      node.Send(port, {std::exchange(next, next + members), channel.id_bits});
  }
};

}  // namespace

ShortIds AssignShortIds(Network& net, const Clusters& clusters) {
  const DisjointTrees& trees = clusters.trees;
  ShortIds ids = {NodeSet(net.size()), NodeSet(net.size()),
                  PerNode<ParallelBeep::Channel>(net.size()),
                  PerNodeList<ShortIds::Subtree>(net.size())};
  const NodeSet speakers = clusters.members | clusters.complainers;
  net.Run("count", CountMembers{trees.depth},
          {trees.depth, true, &trees.nodes, &speakers}, trees.seats,
          clusters.leaders, clusters.members, clusters.complainers,
          ids.subtrees, ids.channels, ids.leaders);
  net.Run("short-ids", DealRanges{},
          {trees.depth, true, &trees.nodes, &ids.leaders}, clusters.members,
          std::as_const(ids.subtrees), ids.channels, ids.members);
  return ids;
}

Rounds ShortIdRounds(const Knowledge& known, uint64_t depth) {
  return Rounds(depth) *
         (known.RoundsFor(known.id_bits + 1) +
          known.RoundsFor(known.id_bits + ParallelBeep::kWidthBits));
}

}  // namespace lockstep
