#pragma once

#include <cstdint>

#include <lockstep/engine/base/failure.h>

namespace lockstep {

class RoundsOverflow : public Failure {
 public:
  RoundsOverflow()
      : Failure(absl::ResourceExhaustedError(
            "the number of rounds does not fit in 64 bits")) {}
};

// A number of rounds. Budgets multiply up to 10^16 and beyond, so arithmetic is
// checked: overflow throws a RoundsOverflow.
class Rounds {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): budgets are formulas.
  constexpr Rounds(uint64_t count = 0) : count_(count) {}

  constexpr uint64_t count() const { return count_; }

  friend Rounds operator+(Rounds a, Rounds b) {
    if (__builtin_add_overflow(a.count_, b.count_, &a.count_)) Overflow();
    return a;
  }
  friend Rounds operator*(Rounds a, Rounds b) {
    if (__builtin_mul_overflow(a.count_, b.count_, &a.count_)) Overflow();
    return a;
  }

 private:
  [[noreturn, gnu::noinline]] static void Overflow() { throw RoundsOverflow(); }

  uint64_t count_;
};

}  // namespace lockstep
