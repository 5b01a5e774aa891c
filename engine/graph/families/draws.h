#pragma once

#include <cstdint>

#include <absl/numeric/int128.h>

#include <lockstep/engine/base/bits.h>

namespace lockstep::families {

// The random numbers of one item, such as a node or an edge. They depend on the
// key and the item alone, so any thread may draw them.
class Draws {
 public:
  Draws(uint64_t key, uint64_t item) : state_(Mix(key, item)) {}

  uint64_t Next() { return Mix(state_ += kGoldenRatio); }
  uint64_t Below(uint64_t bound) {
    return absl::Uint128High64(absl::uint128(Next()) * bound);
  }
  // Above 0 and below 1.
  double Uniform() {
    return (static_cast<double>(Next() >> 12) + 0.5) * 0x1p-52;
  }

 private:
  uint64_t state_;
};

}  // namespace lockstep::families
