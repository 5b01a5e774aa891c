#include <utility>
#include <vector>

#include <doctest/doctest.h>

#include <lockstep/engine/model/payload.h>

#include "tests/support/graphs.h"

namespace lockstep::testing {
namespace {

TEST_CASE("fields of any width read back, also from a copy and after Clear") {
  Rng rng(1);
  BitWriter writer;
  for (int trial = 0; trial < 300; ++trial) {
    writer.Clear();
    std::vector<std::pair<uint64_t, uint64_t>> fields(rng() % 20);
    uint64_t bits = 0;
    for (auto& [value, width] : fields) {
      width = rng() % 8 == 0 ? rng() % 200 : rng() % 65;
      value = rng() & LowBits(width);
      writer.Put(value, width);
      bits += width;
    }
    REQUIRE(writer.bits() == bits);
    REQUIRE_FALSE(writer.misfit().has_value());

    BitWriter copy;
    copy.Put(5, 3).Append(writer.payload());
    BitReader reader(copy.payload());
    CHECK(reader.Get(3) == 5);
    for (const auto& field : fields)
      REQUIRE(reader.Get(field.second) == field.first);
    CHECK(reader.done());
    CHECK(reader.Get(9) == 0);
  }
}

}  // namespace
}  // namespace lockstep::testing
