#include <algorithm>
#include <span>
#include <utility>

#include <lockstep/algorithms/derandomize/ballot.h>
#include <lockstep/algorithms/trees/chunks.h>
#include <lockstep/algorithms/trees/pipeline.h>

namespace lockstep {
namespace {

using Seats = Ballot::Seats;
using Children = Ballot::Children;

// Both programs send what those of pipeline.h would, in the format of chunks.h.

// A seat at level l sends piece j, lowest first, in step depth - l + j, and
// keeps the carry. A subtree without a voter is silent.
struct AddVotes {
  using Message = Payload;
  Forest::Bounds bounds;
  uint32_t bits;
  Pieces pieces;

  uint64_t max_bits(const Knowledge& /*known*/) const {
    return WidestMessage(bounds, pieces.size());
  }

  void Step(auto& node, Seats& seats, std::span<const Children> children,
            uint64_t depth, bool voter, bool second_is_home,
            Flag negative) const {
    const auto piece_of = [&](uint32_t seat) {
      return node.step() - (depth - seats.level[seat]);
    };
    const bool shared = bounds.congestion > 1;
    std::array<bool, 2> speaks = {};
    for (const auto [port, payload] : node.inbox()) {
      uint32_t seat = children[port].first_seat;
      for (BitReader reader(payload); !reader.done(); seat ^= 1) {
        if (shared && reader.Get(1) == 0) continue;
        const uint64_t piece = piece_of(seat);
        const uint64_t part = reader.Get(pieces.Size(piece));
        if (pieces.Offset(piece) < 64)
          seats.sum[seat] += part << pieces.Offset(piece);
        speaks[seat] = true;
      }
    }
    if (voter) {
      const uint32_t home = second_is_home ? 1 : 0;
      NextAlarm alarm(node.step());
      speaks[home] |= alarm.During(depth - seats.level[home], pieces.count());
      alarm.Set(node);
    }
    if (!speaks[0] && !speaks[1]) return;

    const bool one_edge = seats.parent[0] == seats.parent[1];
    BitWriter& writer = node.Compose();
    for (uint32_t seat = 0; seat < 2; ++seat) {
      if (!speaks[seat]) continue;
      const uint64_t piece = piece_of(seat);
      const uint64_t sum = seats.sum[seat];
      const bool last = piece + 1 == pieces.count();
      if (last) seats.sum[seat] = 0;
      if (seats.parent[seat] == kNoPort) {
        if (last) negative = (sum >> (std::min(bits, 64U) - 1) & 1) != 0;
        continue;
      }
      const uint64_t size = pieces.Size(piece);
      const uint32_t silent = one_edge && !speaks[0] ? 1 : 0;
      const uint64_t offset = pieces.Offset(piece);
      if (shared) writer.Put(1U << silent, silent + 1);
      writer.Put(offset < 64 ? sum >> offset & LowBits(size) : 0, size);
      if (one_edge && seat == 0 && speaks[1]) continue;
      node.Send(seats.parent[seat], writer);
      writer.Clear();
    }
  }
};

// A seat at level l passes its root's 1 on in step l.
struct TellVerdict {
  using Message = Payload;
  Forest::Bounds bounds;

  uint64_t max_bits(const Knowledge& /*known*/) const {
    return WidestMessage(bounds, 1);
  }

  void Step(auto& node, const Seats& seats, std::span<const Children> children,
            bool sender, bool first_is_home, bool second_is_home,
            Flag one) const {
    const bool shared = bounds.congestion > 1;
    uint64_t told = 0;  // A bit for each seat.
    for (const auto [port, payload] : node.inbox()) {
      uint32_t seat = seats.parent[0] == port ? 0 : 1;
      for (BitReader reader(payload); !reader.done(); ++seat) {
        if (!shared || reader.Get(1) != 0) told |= reader.Get(1) << seat;
      }
    }
    if (sender) {
      const uint32_t root = seats.parent[0] == kNoPort ? 0 : 1;
      if (node.step() == seats.level[root]) told |= 1U << root;
      if (node.step() == 0 && told == 0) node.WakeAt(seats.level[root]);
    }
    if ((told & ((first_is_home ? 1 : 0) | (second_is_home ? 2 : 0))) != 0)
      one = true;

    for (Port port = 0; told != 0 && port < children.size(); ++port) {
      const auto [count, first_seat] = children[port];
      const bool first = count >= 1 && (told >> first_seat & 1) != 0;
      const bool second = count == 2 && (told >> (1 - first_seat) & 1) != 0;
      if (!first && !second) continue;
      BitWriter& writer = node.Compose();
      if (shared) writer.Put(first ? 1 : 0, 1);
      if (first) writer.Put(1, 1);
      if (second) writer.Put(0b11, 2);
      node.Send(port, writer);
    }
  }
};

}  // namespace

Ballot::Ballot(Network& net, const Regions& regions, uint32_t bits)
    : net_(net),
      regions_(regions),
      bits_(bits),
      seats_(net.size()),
      children_(net.NewPerPort<Children>()),
      holders_(net.size()),
      at_home_({NodeSet(net.size()), NodeSet(net.size())}) {
  if (regions.forest.bounds().congestion > 2)
    FailModel("a ballot needs regions whose congestion is at most 2");
  net.Local(
      "sit", nullptr,
      [](auto& node, const Place& place, bool observer, uint8_t home,
         Seats& seats, std::span<Children> children, Flag first_is_home,
         Flag second_is_home) {
        if (place.seats.empty()) return;
        if (place.seats.size() > 2)
          return node.Require(false, "has seats in more than two regions");
        seats.parent = {kNoPort, kNoPort};
        for (uint32_t seat = 0; seat < place.seats.size(); ++seat) {
          seats.level[seat] = place.seats[seat].level;
          seats.parent[seat] = place.Parent(seat);
        }
        for (size_t branch = 0; branch < place.branches.size(); ++branch) {
          const PackedNumbers below = place.Children(branch);
          if (below.empty()) continue;
          children[place.branches[branch].port] = {
              static_cast<uint8_t>(below.size() & 3),
              static_cast<uint8_t>(below[0] & 1)};
        }
        first_is_home = observer && home == 0;
        second_is_home = observer && home == 1;
      },
      regions.forest, regions.observers, regions.home, seats_, children_,
      at_home_[0], at_home_[1]);
}

NodeSet Ballot::Decide() {
  const Forest::Bounds& bounds = regions_.forest.bounds();
  const Pieces pieces(bits_, bounds.congestion, bounds.depth,
                      net_.knowledge().bandwidth);
  const auto& [first_is_home, second_is_home] = std::as_const(at_home_);
  const Forest::Depths depths = regions_.forest.depths();
  NodeSet negative(net_.size());
  net_.Run("convergecast", AddVotes{bounds, bits_, pieces},
           {.budget = pieces.Steps(bounds.depth),
            .fragment = true,
            .starters = &holders_},
           seats_, std::as_const(children_), depths, std::as_const(holders_),
           second_is_home, negative);
  NodeSet ones(net_.size());
  net_.Run("broadcast", TellVerdict{bounds},
           {.budget = bounds.depth, .fragment = true, .starters = &negative},
           std::as_const(seats_), std::as_const(children_),
           std::as_const(negative), first_is_home, second_is_home, ones);
  return ones;
}

Rounds Ballot::Duration(const Knowledge& known, const Forest::Bounds& bounds,
                        uint32_t bits) {
  return PipelineRounds(known, bounds, bits) + PipelineRounds(known, bounds, 1);
}

}  // namespace lockstep
