#pragma once

#include <cstdint>

#include <absl/numeric/int128.h>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/model/knowledge.h>

namespace lockstep {

// One node's random numbers in one step: SplitMix64, at positions that no other
// node uses. `key` stands for the seed, the phase, its loop indices and the
// step.
class RandomStream {
 public:
  static constexpr uint64_t kStride = kGoldenRatio << 32;

  RandomStream(uint64_t key, NodeId id) : state_(key + id * kGoldenRatio) {}

  // 1 to 64 uniform bits.
  uint64_t Bits(uint32_t width) {
    state_ += kStride;
    return Mix(state_) >> (64 - width);
  }

  // 0 to bound - 1, with a bias below bound / 2^64.
  uint64_t Below(uint64_t bound) {
    return absl::Uint128High64(absl::uint128(Bits(64)) * bound);
  }

  bool Chance(double probability) {
    return static_cast<double>(Bits(53)) < probability * 0x1p53;
  }

  // Whether so many fair coins, at least one, all come up heads.
  bool AllHeads(uint64_t coins) {
    for (; coins > 64; coins -= 64) {
      if (Bits(64) != 0) return false;
    }
    return Bits(static_cast<uint32_t>(coins)) == 0;
  }

 private:
  uint64_t state_;
};

}  // namespace lockstep
