#include <utility>

#include <lockstep/algorithms/sparsify/wards.h>
#include <lockstep/algorithms/trees/pipeline.h>

namespace lockstep {
namespace {

uint32_t WardCountBits(const Knowledge& known) { return known.id_bits + 1; }

// The way to the nearest high observer.
struct Claim {
  Port parent;
  uint32_t distance;
};

struct ClaimWards {
  using Message = Signal;
  uint64_t hops;

  void Step(auto& node, Claim& claim, Flag reached) const {
    claim = {node.step() == 0 ? kNoPort : node.inbox(),
             static_cast<uint32_t>(node.step())};
    reached = true;
    if (node.step() < hops) node.Broadcast({});
    node.Halt();
  }
};

// A node at distance d reports in step s - d, as its children's counts arrive.
struct CountWards {
  using Message = uint32_t;
  uint64_t hops;

  auto widths(const Knowledge& known) const {
    return Widths(WardCountBits(known));
  }

  void Step(auto& node, const Claim& claim, bool ward, uint32_t& own) const {
    if (node.step() < hops - claim.distance)
      return node.WakeAt(hops - claim.distance);
    uint32_t count = ward ? 1 : 0;
    for (const auto mail : node.inbox()) count += mail.message;
    if (claim.parent == kNoPort) {
      own = count;
    } else {
      node.Send(claim.parent, count);
    }
  }
};

}  // namespace

Wards AssignWards(Network& net, const Regions& regions, uint64_t hops,
                  const NodeSet& high, const NodeSet& active) {
  const Scope phase = net.Phase("wards");
  Wards wards = {NodeSet(net.size()), PerNode<uint32_t>(net.size()),
                 PerNode<uint32_t>(net.size())};
  PerNode<Claim> claims(net.size());
  net.Run("claim", ClaimWards{hops}, {.budget = hops, .starters = &high},
          claims, wards.nodes);
  wards.nodes &= active;
  net.Run("count", CountWards{hops},
          {.budget = hops, .fragment = true, .starters = &wards.nodes},
          std::as_const(claims), std::as_const(wards.nodes), wards.own);

  SeatValues sums(net, regions.forest, WardCountBits(net.knowledge()));
  net.Local(
      "report", &high,
      [](auto& /*node*/, uint8_t home, uint32_t own, SeatCells cells) {
        cells.Set(home, own);
      },
      regions.home, std::as_const(wards.own), sums);
  NodeSet holders = high;
  Convergecast(net, "convergecast", regions.forest, holders, sums);
  NodeSet told(net.size());
  net.Local(
      "total", &holders,
      [](auto& /*node*/, const Place& place, SeatCells cells, Flag sender) {
        sender = place.first_root() < place.seats.size() &&
                 cells.Get(place.first_root()) != 0;
      },
      regions.forest, sums, told);
  Broadcast(net, "broadcast", regions.forest, NodeSet(told), sums, told);
  told &= regions.observers;
  net.Local(
      "learn", &told,
      [](auto& /*node*/, uint8_t home, SeatCells cells, uint32_t& total) {
        total = static_cast<uint32_t>(cells.Get(home));
      },
      regions.home, sums, wards.total);
  return wards;
}

Rounds WardsRounds(const Knowledge& known, const Forest::Bounds& regions,
                   uint64_t hops) {
  const uint32_t bits = WardCountBits(known);
  return Rounds(hops) * (1 + known.RoundsFor(bits)) +
         PipelineRounds(known, regions, bits) * 2;
}

}  // namespace lockstep
