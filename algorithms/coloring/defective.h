// Weighted defective colouring: each participant gets a slot below q, such that
// the pairs that share a slot carry at most 1/Q of the total weight.
//
// In trial t, each participant that has no slot tries Try(its name, t), and
// commits if its weight towards others that try or hold that slot is small.
// Whoever knows a pair can evaluate both tries, so only sums and commit bits
// travel; how they travel is up to the caller. Two participants collide in at
// most 2d - 1 of the q trials, so every participant commits.
//
// This folder has the colourings that other algorithms use as tools. Local
// rounding takes its turns from this one, after renaming.h has shortened the
// IDs. linial.h shortens them for digit-ruling, and primes.h has the
// arithmetic. The colouring that users ask for is in first_fit/.
#pragma once

#include <cstdint>

#include <absl/numeric/int128.h>

#include <lockstep/algorithms/coloring/primes.h>

namespace lockstep {

class DefectiveColoring {
 public:
  // For participants whose names, or IDs, are below `names`. `sparsity` is Q.
  DefectiveColoring(uint64_t names, uint64_t sparsity);

  // q, which is also the number of trials.
  uint32_t slots() const { return slots_.value(); }

  // The polynomial whose coefficients are a 1 and the name's d digits, at
  // `trial`.
  uint32_t Try(uint64_t name, uint64_t trial) const {
    // Most participants commit at once.
    if (trial == 0) return static_cast<uint32_t>(slots_.Remainder(name));
    uint64_t value = 0;
    uint64_t power = 1;
    for (uint32_t digit = 0; digit < digits_; ++digit) {
      value += slots_.TakeDigit(name) * power;
      power = slots_.Remainder(power * trial);
    }
    return static_cast<uint32_t>(slots_.Remainder(value + power));
  }

  // `weight` is that of all the participant's pairs.
  bool Commits(absl::uint128 conflict, absl::uint128 weight) const {
    return conflict * (2 * sparsity_) <= weight;
  }

 private:
  uint64_t sparsity_;
  Divisor slots_;
  uint32_t digits_ = 0;
};

}  // namespace lockstep
