// The fast path from a caller's CSR arrays: one parallel check, and one copy.
#include <algorithm>
#include <atomic>
#include <cstring>
#include <numeric>
#include <random>
#include <vector>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/build.h>

namespace lockstep::internal {
namespace {

// Reads any integer type of that size. A negative value comes out too large.
template <class Word>
struct Words {
  const void* data;
  uint64_t operator[](size_t i) const {
    Word word = 0;
    std::memcpy(&word, static_cast<const char*>(data) + i * sizeof(Word),
                sizeof(Word));
    return word;
  }
};

constexpr size_t kRowsPerPart = 1 << 11;

// Symmetry is checked by fingerprint, since to look up each arc's reverse would
// miss the cache: an arc adds the hash of its edge, and its reverse takes that
// away. The key is drawn afresh, so no input is more likely than about 2^-64 to
// pass wrongly. Returns the number of diagonal entries before each part.
template <class Offset, class Target>
std::optional<std::vector<uint64_t>> CheckTidy(Words<Offset> offsets,
                                               Words<Target> targets,
                                               uint64_t nodes, uint64_t arcs) {
  std::random_device entropy;
  const uint64_t key = uint64_t{entropy()} << 32 | entropy();
  std::vector<uint64_t> diagonals(CeilDiv(nodes, kRowsPerPart) + 1);
  std::atomic<uint64_t> balance = 0;
  std::atomic<bool> tidy = offsets[0] == 0 && offsets[nodes] == arcs;
  ParallelFor(diagonals.size() - 1, 1, [&](size_t begin, size_t end) {
    for (size_t part = begin; part < end && tidy; ++part) {
      uint64_t sum = 0;
      uint64_t loops = 0;
      bool ordered = true;
      const uint64_t last = std::min(nodes, (part + 1) * kRowsPerPart);
      for (uint64_t node = part * kRowsPerPart; node < last; ++node) {
        const uint64_t stop = offsets[node + 1];
        ordered &= offsets[node] <= stop && stop <= arcs;
        if (!ordered) break;
        uint64_t least = 0;
        for (uint64_t arc = offsets[node]; arc < stop; ++arc) {
          const uint64_t target = targets[arc];
          ordered &= target >= least && target < nodes;
          least = target + 1;
          const uint64_t edge =
              std::min(node, target) << 32 | std::max(node, target);
          const uint64_t sign =
              static_cast<uint64_t>(node < target) - (target < node);
          sum += sign * Mix(edge + key);
          loops += target == node ? 1 : 0;
        }
      }
      if (!ordered) tidy = false;
      balance += sum;
      diagonals[part + 1] = loops;
    }
  });
  if (!tidy || balance != 0) return std::nullopt;
  std::partial_sum(diagonals.begin(), diagonals.end(), diagonals.begin());
  return diagonals;
}

template <class Offset, class Target>
std::optional<Graph> CopyIfTidy(Words<Offset> offsets, Words<Target> targets,
                                uint64_t nodes, uint64_t arcs) {
  const auto diagonals = CheckTidy(offsets, targets, nodes, arcs);
  if (!diagonals) return std::nullopt;
  Buffer<ArcIndex> own_offsets(nodes + 1);
  Buffer<NodeIndex> own_targets(arcs - diagonals->back());
  ParallelFor(diagonals->size() - 1, 1, [&](size_t begin, size_t end) {
    const uint64_t first = begin * kRowsPerPart;
    const uint64_t last = std::min(nodes, end * kRowsPerPart);
    const uint64_t dropped = (*diagonals)[begin];
    NodeIndex* out = own_targets.data();
    if (dropped == (*diagonals)[end]) {
      for (uint64_t node = first; node < last; ++node) {
        own_offsets[node + 1] = offsets[node + 1] - dropped;
      }
      for (uint64_t arc = offsets[first], stop = offsets[last]; arc < stop;
           ++arc) {
        out[arc - dropped] = static_cast<NodeIndex>(targets[arc]);
      }
      return;
    }
    uint64_t next = offsets[first] - dropped;
    for (uint64_t node = first; node < last; ++node) {
      for (uint64_t arc = offsets[node], stop = offsets[node + 1]; arc < stop;
           ++arc) {
        const uint64_t target = targets[arc];
        if (target != node) out[next++] = static_cast<NodeIndex>(target);
      }
      own_offsets[node + 1] = next;
    }
  });
  return Graph(std::move(own_offsets), std::move(own_targets),
               Labels(static_cast<NodeIndex>(nodes)));
}

}  // namespace

std::optional<Graph> GraphFromTidyRows(Integers offsets, Integers targets) {
  // Beyond 2^31, four bytes would not tell a negative number from a large one.
  constexpr uint64_t kSigned = uint64_t{1} << 31;
  if (offsets.data == nullptr || targets.data == nullptr || offsets.size < 2 ||
      offsets.size > kSigned ||
      (offsets.width == 4 && targets.size >= kSigned)) {
    return std::nullopt;
  }
  const auto with_offsets = [&](auto typed) {
    const uint64_t nodes = offsets.size - 1;
    return targets.width == 4 ? CopyIfTidy(typed, Words<uint32_t>{targets.data},
                                           nodes, targets.size)
                              : CopyIfTidy(typed, Words<uint64_t>{targets.data},
                                           nodes, targets.size);
  };
  return offsets.width == 4 ? with_offsets(Words<uint32_t>{offsets.data})
                            : with_offsets(Words<uint64_t>{offsets.data});
}

}  // namespace lockstep::internal
