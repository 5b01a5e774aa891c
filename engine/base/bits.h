// Integer helpers: logarithms, masks and mixing.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

namespace lockstep {

constexpr uint64_t CeilDiv(uint64_t a, uint64_t b) {
  return a / b + (a % b != 0 ? 1 : 0);
}

// The width of a field that holds 0 to `largest`; at least 1.
constexpr uint32_t BitsFor(uint64_t largest) {
  return 64 - static_cast<uint32_t>(std::countl_zero(largest | 1));
}

// ceil(log2 x), and 0 for x <= 1.
constexpr uint32_t CeilLog2(uint64_t x) { return x <= 1 ? 0 : BitsFor(x - 1); }

// The lowest `width` bits set; all of them from 64 up.
constexpr uint64_t LowBits(uint64_t width) {
  return width >= 64 ? ~uint64_t{0} : (uint64_t{1} << width) - 1;
}

// The position of the lowest set bit. `word` must not be 0.
constexpr uint32_t LowestBit(uint64_t word) {
  return static_cast<uint32_t>(__builtin_ctzll(word));
}

// Spelt out because the portable build would otherwise call into libgcc.
constexpr uint32_t CountBits(uint64_t word) {
  word -= (word >> 1) & 0x5555555555555555;
  word = (word & 0x3333333333333333) + ((word >> 2) & 0x3333333333333333);
  word = (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f;
  return static_cast<uint32_t>((word * 0x0101010101010101) >> 56);
}

inline constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;

// A bijection with good avalanche: the finaliser of SplitMix64 (Steele, Lea
// and Flood, 2014).
constexpr uint64_t Mix(uint64_t x) {
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// Derives a key from a key and one more value.
constexpr uint64_t Mix(uint64_t key, uint64_t value) {
  return Mix(Mix(key + kGoldenRatio) + value * kGoldenRatio);
}

// A bijection on the integers of `width` bits (1 to 64), chosen by `key`.
constexpr uint64_t Scramble(uint64_t x, uint32_t width, uint64_t key = 0) {
  const uint64_t mask = LowBits(width);
  const uint32_t shift = (width + 1) / 2;
  for (uint64_t pass = 0; pass < 4; ++pass) {
    x = ((x + std::rotr(key + kGoldenRatio, static_cast<int>(16 * pass))) *
         0xbf58476d1ce4e5b9) &
        mask;
    x ^= x >> shift;
  }
  return x;
}

// A bijection on 0 to count - 1, chosen by `key`.
constexpr uint64_t Permute(uint64_t x, uint64_t count, uint64_t key) {
  const uint32_t width = std::max(1U, CeilLog2(count));
  do {
    x = Scramble(x, width, key);
  } while (x >= count);
  return x;
}

}  // namespace lockstep
