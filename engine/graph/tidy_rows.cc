// The fast path from a caller's CSR arrays: one parallel check, and one copy.
// It takes any symmetric rows without repeats. Those that are out of order, as
// when a solver keeps the diagonal first, are sorted while they are copied.
#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>
#include <random>
#include <utility>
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

// What some arcs add up to.
struct Tally {
  // Symmetry is checked by fingerprint, since to look up each arc's reverse
  // would miss the cache: an arc adds the hash of its edge, and its reverse
  // takes that away. The key is random, so no input is more likely than about
  // 2^-64 to pass wrongly.
  uint64_t balance = 0;
  uint64_t loops = 0;
  uint64_t descents = 0;  // Targets that are no larger than the one before.
  bool out_of_range = false;
};

// Some arcs, side by side with their rows, so that one flat loop checks them.
// Entry 0 is the arc before them, or kNoNode as a row.
struct ArcRun {
  static constexpr size_t kMost = 2048;
  // Rows are filled in so many at a time.
  static constexpr size_t kAtOnce = 16;
  size_t size = 0;
  std::array<uint32_t, 1 + kMost + kAtOnce> rows = {kNoNode};
  std::array<uint32_t, 1 + kMost> targets = {};
};

[[gnu::always_inline]] inline void TallyPlainly(const ArcRun& run, uint64_t key,
                                                Tally& tally) {
  uint64_t balance = 0;
  uint32_t loops = 0;
  uint32_t descents = 0;
  for (size_t i = 1; i <= run.size; ++i) {
    const uint32_t same_row = run.rows[i] == run.rows[i - 1] ? 1 : 0;
    descents += same_row & (run.targets[i] <= run.targets[i - 1] ? 1 : 0);
    loops += run.rows[i] == run.targets[i] ? 1 : 0;
  }
  // With masks, since GCC would not vectorise comparisons here.
  for (size_t i = 1; i <= run.size; ++i) {
    const uint64_t row = run.rows[i];
    const uint64_t target = run.targets[i];
    const uint64_t down = -((target - row) >> 63);
    const uint64_t up = -((row - target) >> 63);
    const uint64_t swap = (row ^ target) & down;
    const uint64_t hash = Mix(((row ^ swap) << 32 | (target ^ swap)) + key);
    balance += (hash & up) - (hash & down);
  }
  tally.balance += balance;
  tally.loops += loops;
  tally.descents += descents;
}

#ifdef __x86_64__
// AVX-512 multiplies eight words at once.
[[gnu::target("avx512f,avx512dq,avx512vl,avx512bw")]] void TallyWidely(
    const ArcRun& run, uint64_t key, Tally& tally) {
  TallyPlainly(run, key, tally);
}
#endif

void TallyRun(const ArcRun& run, uint64_t key, Tally& tally) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512bw")) {
    return TallyWidely(run, key, tally);
  }
#endif
  TallyPlainly(run, key, tally);
}

// The offsets of these rows must be in order and in range.
template <class Offset, class Target>
Tally TallyRows(Words<Offset> offsets, Words<Target> targets, uint64_t row,
                uint64_t end_row, uint64_t nodes, uint64_t key) {
  Tally tally;
  ArcRun run;
  const uint64_t end = offsets[end_row];
  for (uint64_t first = offsets[row]; first < end; first += run.size) {
    run.rows[0] = run.rows[run.size];
    run.targets[0] = run.targets[run.size];
    const size_t size = run.size = std::min(end - first, ArcRun::kMost);
    for (size_t i = 0;; ++row) {
      const size_t stop = std::min(offsets[row + 1] - first, size);
      do {
        std::fill_n(&run.rows[1 + i], ArcRun::kAtOnce,
                    static_cast<uint32_t>(row));
        i += ArcRun::kAtOnce;
      } while (i < stop);
      if ((i = stop) == size) break;
    }
    Target beyond = 0;
    for (size_t i = 0; i < size; ++i) {
      const auto target = static_cast<Target>(targets[first + i]);
      beyond |= target >= static_cast<Target>(nodes) ? 1 : 0;
      run.targets[1 + i] = static_cast<uint32_t>(target);
    }
    tally.out_of_range |= beyond != 0;
    TallyRun(run, key, tally);
  }
  return tally;
}

// Drawn once, since to open the system's source takes longer than a small
// graph.
uint64_t FingerprintKey() {
  static const uint64_t kKey = [] {
    std::random_device entropy;
    return uint64_t{entropy()} << 32 | entropy();
  }();
  return kKey;
}

// What the copy needs to know of kRowsPerPart rows.
struct RowsPart {
  uint64_t loops = 0;
  uint64_t loops_before = 0;
  bool sorted = true;
};

// Returns nothing unless the rows are in range and symmetric.
template <class Offset, class Target>
std::optional<std::vector<RowsPart>> CheckRows(Words<Offset> offsets,
                                               Words<Target> targets,
                                               uint64_t nodes, uint64_t arcs) {
  const uint64_t key = FingerprintKey();
  std::vector<RowsPart> parts(CeilDiv(nodes, kRowsPerPart));
  std::atomic<uint64_t> balance = 0;
  std::atomic<bool> in_range = offsets[0] == 0 && offsets[nodes] == arcs;
  ParallelFor(parts.size(), 1, [&](size_t begin, size_t end) {
    for (size_t part = begin; part < end && in_range; ++part) {
      const uint64_t first = part * kRowsPerPart;
      const uint64_t last = std::min(nodes, first + kRowsPerPart);
      bool ordered = offsets[last] <= arcs;
      for (uint64_t row = first; row < last; ++row) {
        ordered &= offsets[row] <= offsets[row + 1];
      }
      const Tally tally =
          ordered ? TallyRows(offsets, targets, first, last, nodes, key)
                  : Tally{.out_of_range = true};
      if (tally.out_of_range) in_range = false;
      balance += tally.balance;
      parts[part] = {.loops = tally.loops, .sorted = tally.descents == 0};
    }
  });
  if (!in_range || balance != 0) return std::nullopt;
  for (size_t i = 1; i < parts.size(); ++i) {
    parts[i].loops_before = parts[i - 1].loops_before + parts[i - 1].loops;
  }
  return parts;
}

// Returns whether the row has no repeats.
bool SortRow(NodeIndex* begin, NodeIndex* end) {
  constexpr ptrdiff_t kShortRow = 64;
  if (end - begin > kShortRow) {
    if (!std::is_sorted(begin, end)) std::sort(begin, end);
    return std::adjacent_find(begin, end) == end;
  }
  // By insertion, which costs little if few targets are out of place.
  bool distinct = true;
  for (NodeIndex* next = begin; next != end; ++next) {
    const NodeIndex target = *next;
    NodeIndex* place = next;
    for (; place != begin && place[-1] >= target; --place) {
      distinct &= place[-1] != target;
      *place = place[-1];
    }
    *place = target;
  }
  return distinct;
}

// Copies the rows from `first` on without their loops. Returns whether they
// have no repeats.
template <class Offset, class Target>
bool CopyPart(Words<Offset> offsets, Words<Target> targets, uint64_t first,
              uint64_t last, RowsPart part, ArcIndex* own_offsets,
              NodeIndex* out) {
  if (part.loops == 0) {
    for (uint64_t node = first; node < last; ++node) {
      own_offsets[node + 1] = offsets[node + 1] - part.loops_before;
    }
    for (uint64_t arc = offsets[first], stop = offsets[last]; arc < stop;
         ++arc) {
      out[arc - part.loops_before] = static_cast<NodeIndex>(targets[arc]);
    }
  } else {
    uint64_t next = offsets[first] - part.loops_before;
    for (uint64_t node = first; node < last; ++node) {
      for (uint64_t arc = offsets[node], stop = offsets[node + 1]; arc < stop;
           ++arc) {
        const uint64_t target = targets[arc];
        if (target != node) out[next++] = static_cast<NodeIndex>(target);
      }
      own_offsets[node + 1] = next;
    }
  }
  bool distinct = true;
  uint64_t begin = offsets[first] - part.loops_before;
  for (uint64_t node = first; node < last && !part.sorted; ++node) {
    const uint64_t end = own_offsets[node + 1];
    distinct &= SortRow(out + std::exchange(begin, end), out + end);
  }
  return distinct;
}

template <class Offset, class Target>
std::optional<Graph> CopyIfTidy(Words<Offset> offsets, Words<Target> targets,
                                uint64_t nodes, uint64_t arcs) {
  const auto checked = CheckRows(offsets, targets, nodes, arcs);
  if (!checked) return std::nullopt;
  const std::vector<RowsPart>& parts = *checked;
  Buffer<ArcIndex> own_offsets(nodes + 1);
  Buffer<NodeIndex> own_targets(arcs - parts.back().loops_before -
                                parts.back().loops);
  std::atomic<bool> distinct = true;
  ParallelFor(parts.size(), 1, [&](size_t begin, size_t end) {
    for (size_t part = begin; part < end; ++part) {
      const uint64_t first = part * kRowsPerPart;
      if (!CopyPart(offsets, targets, first,
                    std::min(nodes, first + kRowsPerPart), parts[part],
                    own_offsets.data(), own_targets.data())) {
        distinct = false;
      }
    }
  });
  if (!distinct) return std::nullopt;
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
