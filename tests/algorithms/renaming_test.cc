#include <vector>

#include <doctest/doctest.h>

#include <lockstep/algorithms/coloring/renaming.h>
#include <lockstep/algorithms/decompose/tokens.h>

#include "tests/support/graphs.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

TEST_CASE("the number of renamings is the cheapest") {
  const auto exchanges = [](uint32_t log_ids, uint32_t renamings) {
    const auto plan = RenamedColoring::For(uint64_t{1} << log_ids, 16);
    CHECK(plan.renamings().size() == renamings);
    return 2 * plan.halvings() + 4 * plan.slots() + 1;
  };
  CHECK(exchanges(20, 0) == 653);
  CHECK(exchanges(32, 1) == 787);
  CHECK(exchanges(48, 2) == 1203);
  for (uint32_t log_ids = 0; log_ids <= 48; ++log_ids) {
    const uint64_t ids = uint64_t{1} << log_ids;
    CHECK(tokens::Plan(Knowledge::For(ids, 4), 1, ids)
              .coloring.renamings()
              .empty());
    for (uint32_t renamings = 0; renamings <= 2; ++renamings) {
      const auto plan =
          RenamedColoring::For(ids, RenamedColoring::kMostSparsity, renamings);
      CHECK(BitsFor(plan.slots()) <= RenamedColoring::kSlotBits);
      for (const Renaming& renaming : plan.renamings())
        CHECK(BitsFor(renaming.names()) <= RenamedColoring::kNameBits);
    }
  }
  CHECK(
      FailureOf([] { RenamedColoring::For(9, 2, 3); }).ends_with("renamings"));
  CHECK(FailureOf([] { RenamedColoring::For(9, 0); }).ends_with("renamings"));
}

TEST_CASE("an imbalance counts the points at which new names would be equal") {
  Rng rng(1);
  const Renaming renaming(1 << 20, 3);
  REQUIRE(renaming.most_agreements() > 2);
  int uneven = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const uint64_t name = rng() % (1 << 20);
    const uint64_t other = name ^ rng() % (1 << (trial % 21));
    const auto halving = static_cast<uint32_t>(rng() % renaming.halvings());
    const uint32_t length = 1U << (renaming.halvings() - halving);
    const auto point = static_cast<uint32_t>(rng() % (1U << halving) * length);
    int expected = 0;
    for (uint32_t x = point; x < point + length; ++x) {
      REQUIRE(renaming.NewName(name, x) < renaming.names());
      if (renaming.NewName(name, x) == renaming.NewName(other, x))
        expected += x < point + length / 2 ? 1 : -1;
    }
    REQUIRE(renaming.Imbalance(name, other, point, halving) == expected);
    uneven += expected != 0 ? 1 : 0;
  }
  CHECK(uneven > 200);
}

TEST_CASE("a renaming leaves each participant 1/Q of its weight at most") {
  constexpr uint64_t kSparsity = 6;
  const Renaming renaming(uint64_t{1} << 32, kSparsity);
  Rng rng(2);
  for (int trial = 0; trial < 200; ++trial) {
    // The heavy partners agree with the participant at one point.
    const uint64_t name = rng() % (uint64_t{1} << 32);
    const auto trap = static_cast<uint32_t>(rng() % (1 << renaming.halvings()));
    std::vector<std::pair<uint64_t, int64_t>> partners;
    while (partners.size() < 20) {
      const uint64_t other = rng() % (uint64_t{1} << 32);
      if (renaming.NewName(other, trap) == renaming.NewName(name, trap)) {
        partners.emplace_back(other, 1000);
      } else if (rng() % 50 == 0) {
        partners.emplace_back(other, 1 + rng() % 9);
      }
    }
    uint32_t point = 0;
    for (uint32_t halving = 0; halving < renaming.halvings(); ++halving) {
      int64_t sum = 0;
      for (const auto& [other, weight] : partners)
        sum += weight * renaming.Imbalance(name, other, point, halving);
      if (sum > 0) point = renaming.UpperHalf(point, halving);
    }
    uint64_t total = 0;
    uint64_t lost = 0;
    for (const auto& [other, weight] : partners) {
      total += weight;
      if (renaming.NewName(other, point) == renaming.NewName(name, point))
        lost += weight;
    }
    REQUIRE(kSparsity * lost <= total);
  }
}

}  // namespace
}  // namespace lockstep::testing
