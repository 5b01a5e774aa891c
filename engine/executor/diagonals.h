// The arcs of a regular mesh, as a few diagonals of its adjacency matrix.
//
// In a grid of 1,000 columns whose nodes are numbered row by row, every arc
// leads from some node v to v - 1000, v - 1, v + 1 or v + 1000. Each of those
// four distances is a diagonal, and one word says which nodes of a block have
// an arc on it. A whole block then hears its neighbours by reading the senders'
// bitmap, or their slots, at each distance, and never looks at a row. Paths,
// tori and the stencil matrices of any dimension are like that.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/graph.h>

namespace lockstep::internal {

class Diagonals {
 public:
  // Nothing if the graph has more than kMostDiagonals, or if they are mostly
  // empty. A few rows are enough to tell that of an irregular graph.
  static std::optional<Diagonals> Of(const Graph& graph);

  size_t count() const { return distances_.size(); }
  int64_t distance(size_t diagonal) const { return distances_[diagonal]; }
  // For each diagonal, the nodes of a block that have an arc on it.
  std::span<const uint64_t> arcs(size_t block) const {
    return {&arcs_[block * count()], count()};
  }

  // The nodes of `block` whose neighbour on `diagonal` is in the bitmap.
  uint64_t Hearing(const uint64_t* senders, size_t block,
                   size_t diagonal) const {
    const int64_t distance = distances_[diagonal];
    // Before the first word, this wraps round to a number that is too large.
    const size_t word = block + static_cast<size_t>(distance >> 6);
    const uint64_t low = word < blocks_ ? senders[word] : 0;
    const uint64_t high = word + 1 < blocks_ ? senders[word + 1] : 0;
    const auto shift = static_cast<uint32_t>(distance & 63);
    return arcs(block)[diagonal] & (low >> shift | high << 1 << (63 - shift));
  }

 private:
  // Returns false if the block has an arc on none of the diagonals.
  bool FillBlock(const Graph& graph, size_t block);

  std::vector<int64_t> distances_;  // In increasing order.
  size_t blocks_ = 0;
  Buffer<uint64_t> arcs_;
};

}  // namespace lockstep::internal
