// SolveAtLeaders.

#include <algorithm>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_set.h>

#include <lockstep/algorithms/shattering/clusters.h>
#include <lockstep/algorithms/trees/scratch.h>

namespace lockstep {
namespace {

// The longest that a Parcel can be.
constexpr uint64_t kLongestGathering = (uint64_t{1} << 32) - 1;

// Each member describes itself by its neighbours of smaller ID, then its own
// ID. Clusters of one colour are not adjacent, so those are all in its cluster.
struct DescribeEdges {
  using Message = NodeId;
  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  void Step(auto& node, const Place& place, NodeId home,
            List<uint64_t> parcels) const {
    if (node.step() == 0) {
      node.Broadcast(node.id());
      return node.WakeAt(1);
    }
    const uint32_t id_bits = node.knowledge().id_bits;
    BitWriter& writer = Scratch<BitWriter, DescribeEdges>();
    for (const auto mail : node.inbox()) {
      if (mail.message < node.id()) writer.Put(0, 1).Put(mail.message, id_bits);
    }
    AddParcel(parcels, SeatOf(place, home),
              writer.Put(1, 1).Put(node.id(), id_bits).payload());
  }
};

// The IDs that join when each goes in its turn, in increasing order.
void PickGreedily(Payload descriptions, uint32_t id_bits, BitWriter& picks) {
  std::vector<std::pair<NodeId, BitReader>> members;
  for (BitReader reader(descriptions), start = reader; !reader.done();) {
    const bool own = reader.Get(1) != 0;
    const auto id = static_cast<NodeId>(reader.Get(id_bits));
    if (own) members.emplace_back(id, std::exchange(start, reader));
  }
  std::sort(members.begin(), members.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });
  absl::flat_hash_set<uint64_t> picked;
  for (auto& [id, reader] : members) {
    bool blocked = false;
    while (!blocked && reader.Get(1) == 0)
      blocked = picked.contains(reader.Get(id_bits));
    if (blocked) continue;
    picked.insert(id);
    picks.Put(id, id_bits);
  }
}

}  // namespace

NodeSet SolveAtLeaders(Network& net, const Clusters& clusters) {
  const Scope phase = net.Phase("gather");
  Parcels own(net.size());
  own.holders = clusters.members;
  net.Run("describe", DescribeEdges{},
          {.budget = 1, .participants = &clusters.members}, clusters.trees,
          clusters.homes, own.lists);
  Parcels gathered(net.size());
  MergeUp(
      net, "up", clusters.trees, kLongestGathering, own,
      [](std::span<const Payload> messages, BitWriter& writer) {
        for (const Payload message : messages) writer.Append(message);
      },
      gathered);

  Parcels picks(net.size());
  picks.holders = gathered.holders;
  net.Local(
      "pick", &gathered.holders,
      [](auto& node, auto parcels, List<uint64_t> answers) {
        ForEachParcel(parcels, [&](uint32_t seat, Payload descriptions) {
          BitWriter& writer = Scratch<BitWriter, DescribeEdges>();
          PickGreedily(descriptions, node.knowledge().id_bits, writer);
          AddParcel(answers, seat, writer.payload());
        });
      },
      std::as_const(gathered.lists), picks.lists);
  Parcels received(net.size());
  SendDown(net, "down", clusters.trees, kLongestGathering, picks, received);

  NodeSet winners(net.size());
  net.Local(
      "join", &clusters.members,
      [](auto& node, auto parcels, Flag winner) {
        ForEachParcel(parcels, [&](uint32_t, Payload ids) {
          for (BitReader reader(ids); !reader.done() && !winner;)
            winner = reader.Get(node.knowledge().id_bits) == node.id();
        });
      },
      std::as_const(received.lists), winners);
  return winners;
}

}  // namespace lockstep
