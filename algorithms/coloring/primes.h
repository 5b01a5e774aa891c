#pragma once

#include <algorithm>
#include <cstdint>

namespace lockstep {

inline uint32_t LeastPrimeFrom(uint64_t number) {
  for (number = std::max<uint64_t>(number, 2);; ++number) {
    uint64_t divisor = 2;
    while (divisor * divisor <= number && number % divisor != 0) ++divisor;
    if (divisor * divisor > number) return static_cast<uint32_t>(number);
  }
}

// Whether `digits` digits in `base` can spell `count` different numbers.
inline bool DigitsSuffice(uint64_t base, uint32_t digits, uint64_t count) {
  uint64_t largest = std::max<uint64_t>(count, 1) - 1;
  for (; digits > 0; --digits) largest /= base;
  return largest == 0;
}

}  // namespace lockstep
