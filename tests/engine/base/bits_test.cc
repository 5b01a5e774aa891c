#include <bitset>
#include <set>

#include <doctest/doctest.h>

#include <lockstep/engine/base/bits.h>

namespace lockstep {
namespace {

TEST_CASE("widths and logarithms change at powers of two") {
  CHECK(BitsFor(0) == 1);
  CHECK(CeilLog2(0) == 0);
  CHECK(CeilLog2(1) == 0);
  for (uint32_t k = 2; k < 64; ++k) {
    const uint64_t power = uint64_t{1} << k;
    CHECK(BitsFor(power - 1) == k);
    CHECK(BitsFor(power) == k + 1);
    CHECK(CeilLog2(power) == k);
    CHECK(CeilLog2(power + 1) == k + 1);
    CHECK(LowBits(k) == power - 1);
    CHECK(LowestBit(3 * power) == k);
  }
  CHECK(LowBits(64) == UINT64_MAX);
  CHECK(CeilDiv(6, 3) == 2);
  CHECK(CeilDiv(UINT64_MAX, 2) == uint64_t{1} << 63);
}

TEST_CASE("CountBits agrees with the standard library") {
  CHECK(CountBits(UINT64_MAX) == 64);
  for (uint64_t i = 0; i < 1000; ++i) {
    CHECK(CountBits(Mix(i)) == std::bitset<64>(Mix(i)).count());
  }
}

TEST_CASE("Mix gives each key and value a result of its own") {
  std::set<uint64_t> results;
  for (uint64_t i = 0; i < 10000; ++i) results.insert(Mix(i / 100, i % 100));
  CHECK(results.size() == 10000);
}

TEST_CASE("Permute is a bijection that depends on its key") {
  for (const uint64_t count : {1, 2, 3, 64, 65, 1000}) {
    std::set<uint64_t> images;
    for (uint64_t x = 0; x < count; ++x) images.insert(Permute(x, count, 9));
    CHECK(images.size() == count);
    CHECK(*images.rbegin() == count - 1);
  }
  int same = 0;
  for (uint64_t x = 0; x < 1000; ++x) {
    same += Permute(x, 1000, Mix(1)) == Permute(x, 1000, Mix(2)) ? 1 : 0;
  }
  CHECK(same < 10);
}

}  // namespace
}  // namespace lockstep
