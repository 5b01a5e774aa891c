#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <span>

#include <lockstep/algorithms/derandomize/hash_family.h>
#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/model/knowledge.h>

namespace lockstep {

inline constexpr uint32_t kMostFreeBits = 8;

// 2^b members of the family of polynomials with 8 ceil(log n) coefficients over
// GF(2^32), which differ only in the top b bits of the constant term. A block
// is a fixed function of its series and its number, so every node knows it.
//
// The whole family is 8 ceil(log n)-wise independent, but within a block that
// plays no part: its seeds all flip the same bits of every hash, so one node's
// hash tells all the others'. Independence only explains why a block that is
// drawn at random is probably good. What makes a seed safe to use is that the
// nodes have counted its bad events.
class SeedBlock {
 public:
  // IDs below `cached_ids` are hashed only once, for all the nodes that know
  // them.
  SeedBlock(const Knowledge& known, uint32_t free_bits, uint64_t series,
            uint64_t number, size_t cached_ids = 0);

  uint32_t seeds() const { return 1U << free_bits_; }

  uint32_t Hash(NodeId id, uint32_t seed) const {
    return BaseHash(id) ^
           static_cast<uint32_t>(uint64_t{seed} << (32 - free_bits_));
  }

  // Adds 1 to counts[seed] for each seed under which the hash is below
  // `threshold`. No branch depends on the hash.
  void CountSeedsBelow(NodeId id, uint64_t threshold,
                       std::span<uint32_t> counts) const {
    const uint32_t shift = 32 - free_bits_;
    const uint64_t base = BaseHash(id);
    const uint64_t sure = std::min<uint64_t>(threshold >> shift, seeds());
    for (uint64_t top = 0; top < sure; ++top) ++counts[top ^ base >> shift];
    if (sure == seeds()) return;
    counts[sure ^ base >> shift] +=
        (base & LowBits(shift)) < (threshold & LowBits(shift)) ? 1 : 0;
  }

 private:
  uint32_t BaseHash(NodeId id) const {
    if (id >= cache_.size()) return polynomial_(id);
    // Threads that race here store the same value.
    const std::atomic_ref cached(cache_[id]);
    uint32_t hash = cached.load(std::memory_order_relaxed);
    if (hash == 0)
      cached.store(hash = polynomial_(id), std::memory_order_relaxed);
    return hash;
  }

  uint32_t free_bits_;
  PolynomialHash polynomial_;
  mutable Buffer<uint32_t> cache_;
};

}  // namespace lockstep
