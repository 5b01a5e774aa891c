#include <algorithm>
#include <utility>
#include <vector>

#include <lockstep/algorithms/shattering/clusters.h>
#include <lockstep/algorithms/trees/chunks.h>
#include <lockstep/algorithms/trees/pipeline.h>
#include <lockstep/algorithms/trees/scratch.h>

namespace lockstep {
namespace {

// In steps 0 to depth, counts of members climb the trees. Then each seat hands
// its children consecutive ranges of IDs.
struct NumberMembers {
  using Message = Payload;
  struct Item {
    uint32_t seat;
    uint64_t number;
    bool operator<(const Item& other) const { return seat < other.seat; }
  };
  Forest::Bounds bounds;
  uint64_t most;

  // A count saturates at one more than the most.
  uint32_t bits() const { return BitsFor(most + 1); }
  uint64_t max_bits(const Knowledge& /*known*/) const {
    return WidestMessage(bounds, bits());
  }

  // `counts` has the members below each of place.children.
  void Step(auto& node, const Place& place, bool member, NodeId home,
            List<uint64_t> counts, ParallelBeep::Channel& channel,
            Flag named) const {
    const bool shared = bounds.congestion > 1;
    const uint32_t own_seat = member ? SeatOf(place, home) : ~0U;
    const auto total = [&](std::span<const Item> items) {
      uint64_t sum = 0;
      for (const Item& item : items) sum += item.number;
      return std::min(sum, most + 1);
    };
    auto& items = Scratch<std::vector<Item>>();
    counts.Resize(place.children.size());
    if (node.step() <= bounds.depth) {
      ForEachChunk<kFromChildren>(
          node, place, shared, [&](const uint32_t& seat, BitReader& reader) {
            items.push_back(
                {seat, counts[place.ChildIndex(seat)] = reader.Get(bits())});
          });
      NextAlarm alarm(node.step());
      if (member && alarm.During(bounds.depth - place.seats[own_seat].level, 1))
        items.push_back({own_seat, 1});
      alarm.Set(node);
      std::sort(items.begin(), items.end());
      if (node.step() < bounds.depth) {
        return SendToParents(node, place, shared, std::span(items),
                             [&](std::span<Item> same_seat, BitWriter& writer) {
                               writer.Put(total(same_seat), bits());
                             });
      }
      // Only a leader is stepped now, and it has one tree.
      if (items.empty() || total(items) > most) return;
      items = {{place.first_root(), 0}};
    } else {
      ForEachChunk<kFromParents>(node, place, shared,
                                 [&](uint32_t seat, BitReader& reader) {
                                   items.push_back({seat, reader.Get(bits())});
                                 });
    }

    const auto range_of = [&](uint32_t seat) {
      return std::find_if(items.begin(), items.end(),
                          [&](const Item& item) { return item.seat == seat; });
    };
    if (const auto own = range_of(own_seat); own != items.end()) {
      channel.short_id = static_cast<NodeId>(own->number++);
      named = true;
    }
    SendToChildren(
        node, place, shared,
        [&](const uint32_t& seat) {
          return counts[place.ChildIndex(seat)] != 0 &&
                 range_of(seat) != items.end();
        },
        [&](const uint32_t& seat, BitWriter& writer) {
          uint64_t& next = range_of(seat)->number;
          writer.Put(std::exchange(next, next + counts[place.ChildIndex(seat)]),
                     bits());
        },
        /*same_for_all=*/false);
  }
};

}  // namespace

Clusters ExpandClusters(Network& net, const Balls& balls,
                        const ColorClass& color, uint64_t radius,
                        const NodeSet& undecided) {
  // A ruler tells its ball the cluster, then that it is in the tree, then a
  // member.
  const uint32_t id_bits = net.knowledge().id_bits;
  SeatValues news(net, balls.trees, id_bits + 2);
  NodeSet leaders(net.size());
  net.Local(
      "tell", &color.in_trees,
      [id_bits](auto& node, const Place& place, const ClusterSeat& seat,
                bool member, SeatCells cells, Flag leader) {
        cells.Set(place.first_root(), 0, id_bits, seat.cluster);
        cells.Set(place.first_root(), id_bits, 2, member ? 3 : 1);
        leader = seat.cluster == node.id();
      },
      balls.trees, color.seats, color.members, news, leaders);
  NodeSet told = color.in_trees;
  Broadcast(net, "tell-balls", balls.trees, color.in_trees, news, told);

  PerNodeList<NodeId> labels(net.size());
  PerNode<NodeId> homes(net.size());
  NodeSet members(net.size());
  const NodeSet candidates = balls.members & undecided;
  net.Local(
      "listen", &told,
      [id_bits](auto& /*node*/, const Place& place, NodeId owner,
                bool candidate, SeatCells cells, List<NodeId> own, NodeId& home,
                Flag member) {
        for (uint32_t seat = 0; seat < place.seats.size(); ++seat) {
          const auto cluster = static_cast<NodeId>(cells.Get(seat, 0, id_bits));
          const uint64_t role = cells.Get(seat, id_bits, 2);
          if (role != 0) AddLabel(own, cluster);
          if (role != 3 || !candidate || place.seats[seat].tree != owner)
            continue;
          home = cluster;
          member = true;
        }
      },
      balls.trees, balls.owners, candidates, news, labels, homes, members);

  const Forest::Bounds& of_balls = balls.trees.bounds();
  const Forest::Bounds bounds = {
      (Rounds(radius + 1) * (2 * of_balls.depth + 1)).count(),
      of_balls.congestion};
  Forest trees =
      ForestOf(net, SearchLabels(net, labels, leaders, bounds), bounds);
  net.Local(
      "check", &members,
      [](auto& node, const Place& place, NodeId home) {
        node.Require(SeatOf(place, home) < place.seats.size(),
                     "is not reached by its cluster's tree");
      },
      std::as_const(trees), std::as_const(homes));
  return {std::move(members), std::move(leaders), std::move(homes),
          std::move(trees)};
}

NodeSet AssignShortIds(Network& net, const Clusters& clusters, uint64_t most,
                       PerNode<ParallelBeep::Channel>& channels,
                       PerNodeList<uint64_t>* below) {
  const Forest::Bounds& bounds = clusters.trees.bounds();
  PerNodeList<uint64_t> counts(net.size());
  NodeSet named(net.size());
  net.Run("short-ids", NumberMembers{bounds, most},
          {.budget = 2 * bounds.depth,
           .fragment = true,
           .starters = &clusters.members},
          clusters.trees, clusters.members, clusters.homes, counts, channels,
          named);
  if (below != nullptr) *below = std::move(counts);
  return named;
}

}  // namespace lockstep
