#include <algorithm>
#include <array>
#include <atomic>
#include <numeric>
#include <utility>
#include <vector>

#include <lockstep/engine/graph/buckets.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/graph/upper_rows.h>

namespace lockstep {
namespace {

// Sorts keys of `width` bits. The result is in `keys` or in `spare`.
std::span<uint64_t> RadixSort(std::span<uint64_t> keys,
                              std::span<uint64_t> spare, uint32_t width) {
  constexpr uint32_t kWidestDigit = 11;
  const uint32_t widest = std::clamp(BitsFor(keys.size()), 4U, kWidestDigit);
  const uint64_t digit = CeilDiv(width, CeilDiv(width, widest));
  const uint64_t mask = LowBits(digit);
  std::array<uint32_t, size_t{1} << kWidestDigit> next;
  for (uint64_t shift = 0; shift < width; shift += digit) {
    std::fill_n(next.begin(), mask + 1, 0);
    for (const uint64_t key : keys) ++next[key >> shift & mask];
    std::exclusive_scan(next.begin(), next.begin() + mask + 1, next.begin(),
                        0U);
    for (const uint64_t key : keys) spare[next[key >> shift & mask]++] = key;
    std::swap(keys, spare);
  }
  return keys;
}

template <class T>
std::span<T> Borrow(Buffer<T>& scratch, size_t size) {
  if (scratch.size() < size) scratch = Buffer<T>(std::bit_ceil(size));
  return {scratch.data(), size};
}

// Splits the edges by row until a bucket is no larger than a chunk, so that the
// scratch stays small however skewed the degrees are.
class RowSorter {
 public:
  RowSorter(NodeIndex nodes, uint64_t edges)
      : nodes_(nodes),
        rows_{Buffer<ArcIndex>(nodes), Buffer<uint32_t>(nodes),
              Buffer<NodeIndex>(edges)},
        scratch_(ThreadCount()) {}

  void Sort(RowRange range, std::span<const Segment> segments, size_t thread) {
    uint64_t edges = 0;
    for (const Segment segment : segments) edges += segment.size();
    if (edges == 0) return;
    if (edges <= kChunkEdges) {
      SortBucket(range, segments, edges, scratch_[thread]);
    } else if (range.size() == 1) {
      SortHub(range.first, segments);
    } else {
      Split(range, segments, edges);
    }
  }

  UpperRows Finish() && { return std::move(rows_); }

 private:
  struct Scratch {
    Buffer<Edge> edges;
    Buffer<uint64_t> keys;
  };

  void Split(RowRange range, std::span<const Segment> segments,
             uint64_t edges) {
    Buckets buckets(range, edges, segments.size());
    ParallelFor(segments.size(), 1, [&](size_t begin, size_t end) {
      for (size_t s = begin; s < end; ++s) {
        const Segment copy =
            Borrow(scratch_[ThreadIndex()].edges, segments[s].size());
        std::copy(segments[s].begin(), segments[s].end(), copy.begin());
        buckets.Fill(s, segments[s].data(), [copy](auto visit) {
          for (const Edge edge : copy) visit(edge);
        });
      }
    });
    ParallelFor(buckets.count(), 1, [&](size_t begin, size_t end) {
      for (size_t b = begin; b < end; ++b) {
        Sort(buckets.Rows(b), buckets.Segments(b), ThreadIndex());
      }
    });
  }

  void SortBucket(RowRange range, std::span<const Segment> segments,
                  size_t edges, Scratch& scratch) {
    const uint32_t width = BitsFor(nodes_ - 1);
    const std::span<uint64_t> both = Borrow(scratch.keys, 2 * edges);
    uint64_t* next = both.data();
    for (const Segment segment : segments) {
      for (const Edge edge : segment) {
        *next++ = uint64_t{edge.a - range.first} << width | edge.b;
      }
    }
    const std::span<uint64_t> keys = RadixSort(
        both.first(edges), both.last(edges), width + CeilLog2(range.size()));

    // Branch-free, as repeats and the ends of rows come at random.
    size_t distinct = 0;
    uint64_t previous = ~keys[0];
    for (const uint64_t key : keys) {
      keys[distinct] = key;
      distinct += key != std::exchange(previous, key) ? 1 : 0;
    }
    const ArcIndex start = Claim(distinct);
    const uint64_t mask = LowBits(width);
    uint32_t* ends = &rows_.sizes[range.first];
    NodeIndex* targets = &rows_.targets[start];
    for (uint32_t i = 0; i < distinct; ++i) {
      ends[keys[i] >> width] = i + 1;
      targets[i] = static_cast<NodeIndex>(keys[i] & mask);
    }
    uint32_t begin = 0;
    for (NodeIndex row = range.first; row < range.end; ++row) {
      const uint32_t end = std::max(begin, rows_.sizes[row]);
      rows_.starts[row] = start + begin;
      rows_.sizes[row] = end - std::exchange(begin, end);
    }
  }

  void SortHub(NodeIndex hub, std::span<const Segment> segments) {
    NodeSet neighbors(nodes_);
    for (const Segment segment : segments) {
      for (const Edge edge : segment) neighbors.Insert(edge.b);
    }
    const std::vector<NodeIndex> row = neighbors.Members();
    rows_.starts[hub] = Claim(row.size());
    rows_.sizes[hub] = static_cast<uint32_t>(row.size());
    std::copy(row.begin(), row.end(), &rows_.targets[rows_.starts[hub]]);
  }

  // Rows are packed, so the room that repeats would take is never touched.
  ArcIndex Claim(size_t size) {
    return used_.fetch_add(size, std::memory_order_relaxed);
  }

  NodeIndex nodes_;
  UpperRows rows_;
  std::vector<Scratch> scratch_;
  std::atomic<ArcIndex> used_ = 0;
};

}  // namespace

UpperRows SortIntoUpperRows(EdgeChunks chunks, NodeIndex nodes) {
  // A parameter may live until the end of the caller's statement.
  EdgeChunks owned = std::move(chunks);
  std::vector<Segment> segments;
  uint64_t edges = 0;
  for (EdgeChunk& chunk : owned) {
    segments.push_back(chunk.edges());
    edges += chunk.size;
  }
  RowSorter sorter(nodes, edges);
  sorter.Sort({0, nodes}, segments, 0);
  return std::move(sorter).Finish();
}

}  // namespace lockstep
