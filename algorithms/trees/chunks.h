// How several trees share one edge. A message holds a chunk for each tree that
// has something to say. If edges are shared, a 1 stands before each chunk, and
// a 0 for each silent tree before it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include <lockstep/algorithms/trees/forest.h>

namespace lockstep {

// A value cut up so that its pieces can follow each other along a tree.
class Pieces {
 public:
  // For `streams` values of `bits` bits each on one edge. A single stream fills
  // each message. More use few enough pieces that their headers do not
  // dominate, and enough that the depth is only added to the cost.
  Pieces(uint64_t bits, uint64_t streams, uint64_t depth, uint64_t bandwidth)
      : bits_(bits), size_(std::min(bits, bandwidth)) {
    if (streams > 1) {
      const uint64_t fragments =
          CeilDiv((Rounds(streams) * bits).count(), bandwidth);
      const uint64_t most = std::max<uint64_t>(1, depth / 2);
      // One bit too many would double the length of every step, so a piece
      // leaves room for the bit before it where that takes few enough pieces.
      const uint64_t room = bandwidth / streams;
      const uint64_t fitting = room > 1 ? CeilDiv(bits, room - 1) : most + 1;
      size_ =
          CeilDiv(bits, fitting <= most ? fitting : std::min(fragments, most));
    }
    count_ = CeilDiv(bits_, size_);
  }

  uint64_t count() const { return count_; }
  uint64_t size() const { return size_; }
  uint64_t Offset(uint64_t piece) const { return piece * size_; }
  uint64_t Size(uint64_t piece) const {
    return std::min(size_, bits_ - Offset(piece));
  }
  // The steps until the last has gone `depth` hops.
  uint64_t Steps(uint64_t depth) const {
    return depth == 0 ? 0 : depth + count() - 1;
  }

 private:
  uint64_t bits_;
  uint64_t size_;
  uint64_t count_;
};

// The widest message in a forest whose chunks have up to `chunk_bits` bits.
inline uint64_t WidestMessage(const Forest::Bounds& bounds, Rounds chunk_bits) {
  return ((chunk_bits + (bounds.congestion > 1 ? 1 : 0)) * bounds.congestion)
      .count();
}

// Calls read(seat, reader) for each chunk that came from a parent, or with
// kFromChildren from a child. It must read the whole chunk.
inline constexpr bool kFromParents = false;
inline constexpr bool kFromChildren = true;
template <bool kUpwards, class Read>
void ForEachChunk(auto& node, const Place& place, bool shared,
                  const Read& read) {
  for (const auto [port, payload] : node.inbox()) {
    const size_t branch = place.BranchAt(port);
    const PackedNumbers children = place.Children(branch);
    const uint32_t first_seat = place.SeatsBegin(branch);
    uint32_t position = 0;
    for (BitReader reader(payload); !reader.done(); ++position) {
      while (shared && reader.Get(1) == 0) ++position;
      read(kUpwards ? children[position] : first_seat + position, reader);
    }
  }
}

// Sends a chunk to the parent of each seat in `items`, which are in increasing
// order of their `seat`. write(items of one seat, writer) makes it. Roots are
// passed over.
template <class Item, class Write>
void SendToParents(auto& node, const Place& place, bool shared,
                   std::span<Item> items, const Write& write) {
  size_t next = 0;
  while (next < items.size() && items[next].seat < place.first_root()) {
    const size_t branch = place.ParentBranch(items[next].seat);
    BitWriter& writer = node.Compose();
    uint32_t position = place.SeatsBegin(branch);
    while (next < items.size() &&
           items[next].seat < place.branches[branch].seats_end) {
      const size_t first = next;
      const uint32_t seat = items[first].seat;
      while (next < items.size() && items[next].seat == seat) ++next;
      if (shared)
        writer.Put(0, seat - std::exchange(position, seat + 1)).Put(1, 1);
      write(items.subspan(first, next - first), writer);
    }
    node.Send(place.branches[branch].port, writer);
  }
}

// Keeps the earliest of the steps at which a node must next act.
class NextAlarm {
 public:
  explicit NextAlarm(uint64_t now) : now_(now) {}

  // Notes `count` steps from `start` on. Returns whether now is one of them.
  bool During(uint64_t start, uint64_t count) {
    if (now_ + 1 < start + count)
      next_ = std::min(next_, std::max(start, now_ + 1));
    return now_ >= start && now_ < start + count;
  }
  // The largest number, if the node has nothing more to do.
  uint64_t next() const { return next_; }
  void Set(auto& node) const {
    if (next_ != kNever) node.WakeAt(next_);
  }

 private:
  static constexpr uint64_t kNever = ~uint64_t{0};
  uint64_t now_;
  uint64_t next_ = kNever;
};

}  // namespace lockstep
