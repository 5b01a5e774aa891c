#pragma once

#include <array>
#include <span>

#include <lockstep/engine/executor/arena.h>
#include <lockstep/engine/model/locals.h>

namespace lockstep::internal {

// The nodes of a few blocks, whose memory is asked for together. A loop that
// does real work mispredicts too often to have many misses in flight; loops
// that only prefetch do not.
class Batch {
 public:
  // Takes the nodes nodes_of(block), for blocks from the front of `rest`.
  template <class NodesOf>
  Batch(std::span<const Block>& rest, const NodesOf& nodes_of) {
    size_t count = 0;
    size_t size = 0;
    for (; count < rest.size() && size < kEnough; ++count) {
      const Block block = rest[count];
      for (uint64_t bits = nodes_of(block); bits != 0; bits &= bits - 1) {
        nodes_[size++] = 64 * block + LowestBit(bits);
      }
    }
    size_ = size;
    blocks_ = rest.first(count);
    rest = rest.subspan(count);
  }

  std::span<const Block> blocks() const { return blocks_; }
  std::span<const NodeIndex> nodes() const { return {nodes_.data(), size_}; }

  void PrefetchRows(const StepView& view) const {
    for (const NodeIndex node : nodes()) {
      PrefetchLine(view.targets + view.offsets[node]);
    }
  }

  // The slots behind each node's first ports.
  void PrefetchSlots(const StepView& view, size_t slot_size) const {
    for (const NodeIndex node : nodes()) {
      const ArcIndex first = view.offsets[node];
      if (first + kPrefetchedWords > view.arcs) continue;
      for (ArcIndex arc = first; arc < first + kPrefetchedWords; ++arc) {
        PrefetchLine(view.slots_before + view.targets[arc] * slot_size);
      }
    }
  }

 private:
  static constexpr size_t kEnough = kBatchNodes - 64;

  std::span<const Block> blocks_;
  size_t size_;
  std::array<NodeIndex, kBatchNodes> nodes_;
};

}  // namespace lockstep::internal
