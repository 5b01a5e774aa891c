// Splitting edges into buckets of consecutive rows. Each bucket is small enough
// for the cache and belongs to one task, so building a graph needs no locks.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/build.h>

namespace lockstep {

// The rows first to end - 1. An edge's row is its end `a`.
struct RowRange {
  NodeIndex first;
  NodeIndex end;

  NodeIndex size() const { return end - first; }
};

using Segment = std::span<Edge>;

// Several arrays of edges, the parts, each grouped by bucket on its own.
class Buckets {
 public:
  // `rows` must not be empty. If it has two rows or more, no bucket has all.
  Buckets(RowRange rows, uint64_t edges, size_t parts)
      : rows_(rows),
        shift_(Shift(rows.size(), edges)),
        count_(CeilDiv(rows.size(), uint64_t{1} << shift_)),
        parts_(parts),
        bounds_(parts * (count_ + 1)) {}

  size_t count() const { return count_; }

  RowRange Rows(size_t bucket) const {
    const auto row = [&](uint64_t b) {
      return static_cast<NodeIndex>(
          std::min<uint64_t>(rows_.end, rows_.first + (b << shift_)));
    };
    return {row(bucket), row(bucket + 1)};
  }

  // Fills a part at `out` with the edges that for_each(visit) visits, which it
  // must do the same way twice. Stable. Thread-safe for different parts.
  template <class ForEach>
  void Fill(size_t part, Edge* out, ForEach for_each) {
    const NodeIndex first = rows_.first;
    const uint32_t shift = shift_;
    std::array<uint32_t, size_t{1} << kMostBits> next{};
    for_each([&next, first, shift](Edge edge) {
      ++next[(edge.a - first) >> shift];
    });
    uint32_t* bounds = &bounds_[part * (count_ + 1)];
    for (size_t b = 0; b < count_; ++b) {
      bounds[b + 1] = bounds[b] + next[b];
      next[b] = bounds[b];
    }
    for_each([&next, first, shift, out](Edge edge) {
      out[next[(edge.a - first) >> shift]++] = edge;
    });
    parts_[part] = out;
  }

  // A bucket's edges, in the order of the parts.
  std::vector<Segment> Segments(size_t bucket) const {
    std::vector<Segment> segments;
    for (size_t part = 0; part < parts_.size(); ++part) {
      const uint32_t* bound = &bounds_[part * (count_ + 1) + bucket];
      if (bound[0] == bound[1]) continue;
      segments.emplace_back(parts_[part] + bound[0], parts_[part] + bound[1]);
    }
    return segments;
  }

  // The number of edges in all earlier buckets.
  uint64_t EdgesBefore(size_t bucket) const {
    uint64_t edges = 0;
    for (size_t part = 0; part < parts_.size(); ++part) {
      edges += bounds_[part * (count_ + 1) + bucket];
    }
    return edges;
  }

 private:
  static constexpr uint32_t kMostBits = 10;
  static constexpr uint64_t kBucketEdges = 16384;

  static uint32_t Shift(NodeIndex rows, uint64_t edges) {
    const uint32_t bits = std::min(kMostBits, BitsFor(edges / kBucketEdges));
    return CeilLog2(rows) - std::min(CeilLog2(rows), bits);
  }

  RowRange rows_;
  uint32_t shift_;
  size_t count_;
  std::vector<Edge*> parts_;
  Buffer<uint32_t> bounds_;
};

}  // namespace lockstep
