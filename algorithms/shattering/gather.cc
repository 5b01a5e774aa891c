// SolveAtLeaders.

#include <algorithm>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_set.h>

#include <lockstep/algorithms/shattering/clusters.h>
#include <lockstep/algorithms/trees/chunks.h>
#include <lockstep/algorithms/trees/scratch.h>

namespace lockstep {
namespace {

// The longest that a Parcel can be.
constexpr uint64_t kLongestGathering = (uint64_t{1} << 32) - 1;

// Each member describes itself by its neighbours of smaller ID, then its own ID
// and short ID. Clusters of one colour are not adjacent, so those neighbours
// are all in its cluster.
struct DescribeEdges {
  using Message = NodeId;
  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  void Step(auto& node, const Place& place, NodeId home,
            const ParallelBeep::Channel& channel,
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
              writer.Put(1, 1)
                  .Put(node.id(), id_bits)
                  .Put(channel.short_id, id_bits)
                  .payload());
  }
};

// Members join in the order of their IDs. Writes a bit for each short ID.
void PickGreedily(Payload descriptions, uint32_t id_bits, BitWriter& picks) {
  struct Member {
    uint64_t id;
    uint64_t short_id;
    BitReader neighbors;
  };
  std::vector<Member> members;
  for (BitReader reader(descriptions), start = reader; !reader.done();) {
    const bool own = reader.Get(1) != 0;
    const uint64_t id = reader.Get(id_bits);
    if (!own) continue;
    members.push_back({id, reader.Get(id_bits), start});
    start = reader;
  }
  std::sort(members.begin(), members.end(),
            [](const Member& a, const Member& b) { return a.id < b.id; });
  absl::flat_hash_set<uint64_t> picked;
  std::vector<bool> joins(members.size());
  for (auto& [id, short_id, reader] : members) {
    bool blocked = false;
    while (!blocked && reader.Get(1) == 0)
      blocked = picked.contains(reader.Get(id_bits));
    if (!blocked) picked.insert(id);
    joins[short_id] = !blocked;
  }
  for (const bool bit : joins) picks.Put(bit ? 1 : 0, 1);
}

// A subtree's short IDs are consecutive, so a seat takes the first of its bits
// and deals the rest out to its children.
struct DealPicks {
  using Message = Payload;
  struct Hand {
    uint32_t seat;
    BitReader bits;
  };
  Forest::Bounds bounds;

  uint64_t max_bits(const Knowledge& /*known*/) const {
    return WidestMessage(bounds, kLongestGathering);
  }

  void Step(auto& node, const Place& place, bool member, NodeId home,
            std::span<const uint64_t> below, std::span<const uint64_t> picks,
            Flag winner) const {
    const bool shared = bounds.congestion > 1;
    const uint32_t own_seat = member ? SeatOf(place, home) : ~0U;
    auto& hands = Scratch<std::vector<Hand>>();
    if (node.step() == 0) {
      ForEachParcel(picks, [&](uint32_t seat, Payload bits) {
        hands.push_back({seat, BitReader(bits)});
      });
    }
    ForEachChunk<kFromParents>(
        node, place, shared, [&](uint32_t seat, BitReader& reader) {
          hands.push_back({seat, reader});
          uint64_t count = seat == own_seat ? 1 : 0;
          for (size_t child = 0; child < below.size(); ++child) {
            if (place.children[child] == seat) count += below[child];
          }
          for (; count > 0; --count) reader.Get(1);
        });
    const auto hand_of = [&](uint32_t seat) {
      return std::find_if(hands.begin(), hands.end(),
                          [&](const Hand& hand) { return hand.seat == seat; });
    };
    if (const auto own = hand_of(own_seat); own != hands.end()) {
      winner = own->bits.Get(1) != 0;
    }
    SendToChildren(
        node, place, shared,
        [&](const uint32_t& seat) {
          return below[place.ChildIndex(seat)] != 0 &&
                 hand_of(seat) != hands.end();
        },
        [&](const uint32_t& seat, BitWriter& writer) {
          BitReader& bits = hand_of(seat)->bits;
          for (uint64_t i = below[place.ChildIndex(seat)]; i > 0; --i) {
            writer.Put(bits.Get(1), 1);
          }
        },
        /*same_for_all=*/false);
  }
};

}  // namespace

NodeSet SolveAtLeaders(Network& net, const Clusters& clusters) {
  const Scope phase = net.Phase("gather");
  PerNode<ParallelBeep::Channel> channels(net.size());
  PerNodeList<uint64_t> below;
  AssignShortIds(net, clusters, net.knowledge().nodes, channels, &below);
  Parcels own(net.size());
  own.holders = clusters.members;
  net.Run("describe", DescribeEdges{},
          {.budget = 1, .participants = &clusters.members}, clusters.trees,
          clusters.homes, std::as_const(channels), own.lists);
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
  NodeSet winners(net.size());
  const Forest::Bounds& bounds = clusters.trees.bounds();
  net.Run(
      "down", DealPicks{bounds},
      {.budget = bounds.depth, .fragment = true, .starters = &picks.holders},
      clusters.trees, clusters.members, clusters.homes, std::as_const(below),
      std::as_const(picks.lists), winners);
  return winners;
}

}  // namespace lockstep
