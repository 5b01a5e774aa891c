// The cases that the proof in thinning_schedule.cc leaves to computation, and
// thinning's charge.
#include <cmath>

#include <lockstep/algorithms/sparsify/constants.h>
#include <lockstep/algorithms/sparsify/thinning.h>

#include "tests/algorithms/plugins.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

uint64_t CapAt(uint64_t nodes,
               SparsityConstants::Kind kind = SparsityConstants::Kind::kTight) {
  return SparsityConstants(kind, Knowledge::For(nodes, 1)).cap();
}

// The conditions of the proof's step 4.
bool ProofApplies(uint64_t nodes, uint64_t cap) {
  return cap >= 26 && static_cast<double>(cap) >=
                          2 * std::log(4 * static_cast<double>(nodes)) + 19;
}

TEST_CASE("thinning's proof applies to every n from 4,135 to 41,000") {
  CHECK_FALSE(ProofApplies(4134, CapAt(4134)));
  uint64_t exceptions = 0;
  for (uint64_t nodes = 4135; nodes <= 41'000; ++nodes)
    exceptions += ProofApplies(nodes, CapAt(nodes)) ? 0 : 1;
  CHECK(exceptions == 0);
}

TEST_CASE("below n = 4,135, thinning's potential starts below 0.57") {
  struct Highest {
    double potential;
    uint64_t nodes;
    uint64_t bound;
  } highest = {};
  // On spanning trees a high load may be one less than the schedule assumes.
  double highest_on_trees = 0;
  uint64_t least_high_load = 4135;
  for (uint64_t nodes = 2; nodes < 4135; ++nodes) {
    const uint64_t cap = CapAt(nodes);
    // Where the proof applies there is nothing left to check.
    if (ProofApplies(nodes, cap)) continue;
    for (uint64_t bound = cap + 1; bound <= nodes; ++bound) {
      const ThinningSchedule schedule(nodes, cap, bound);
      if (schedule.potential > highest.potential)
        highest = {schedule.potential, nodes, bound};
      const uint64_t half = bound / 2;
      least_high_load = std::min(least_high_load, half);
      highest_on_trees = std::max(highest_on_trees,
                                  0.25 + (1 / schedule.steps.back().kept - 1) /
                                             static_cast<double>(half));
    }
  }
  CHECK(highest.potential == doctest::Approx(0.5699).epsilon(1e-4));
  CHECK(highest.potential < 0.57);
  CHECK(highest.nodes == 45);
  CHECK(highest.bound == 45);
  CHECK(least_high_load >= 8);
  CHECK(highest_on_trees < 0.645);
}

TEST_CASE("for large n, thinning keeps to its proof and has room to round") {
  for (const auto kind :
       {SparsityConstants::Kind::kTight, SparsityConstants::Kind::kPaper}) {
    for (uint32_t id_bits = 13; id_bits <= 48; ++id_bits) {
      const uint64_t nodes = uint64_t{1} << id_bits;
      const uint64_t cap = CapAt(nodes, kind);
      CAPTURE(id_bits);
      REQUIRE(ProofApplies(nodes, cap));
      for (const uint64_t bound : {cap + 1, 2 * cap, nodes / 3, nodes}) {
        const ThinningSchedule schedule(nodes, cap, bound);
        const ThinningSchedule::Step& last = schedule.steps.back();
        REQUIRE(last.scale > 1.906);
        REQUIRE(last.kept * static_cast<double>(bound) > 5.73);
        const auto ballots =
            static_cast<double>(schedule.halvings * (id_bits + 1));
        // The 0.045 is what a stage on spanning trees may add.
        REQUIRE(schedule.potential + 0.045 + ballots * 0x1p-25 < 2.0 / 3);
      }
    }
  }
}

TEST_CASE("thinning's schedule at a million nodes, and one that cannot be") {
  const ThinningSchedule million(1'000'000, 62, 1000);
  CHECK(million.steps.size() == 82);
  CHECK(million.halvings == 369);
  // A cap this low leaves the high observers too little.
  CHECK(FailureOf([] {
          const ThinningSchedule refused(1'000'000, 34, 1000);
        }).ends_with("among 1000000 nodes"));
}

TEST_CASE("thinning is charged for every bit of a wide ID") {
  const Graph star = Generated("star:200");
  for (const uint32_t id_bits : {32, 48}) {
    const uint64_t nodes = uint64_t{1} << id_bits;
    const RunResult result =
        Verified("sparsify", star,
                 {.arguments = {{"k", "1"}, {"most-blocks", "0"}},
                  .bandwidth = 1,
                  .known_nodes = nodes});
    uint64_t rounds = 0;
    for (const PhaseCosts& phase : result.phases) {
      if (phase.name == "fallback/thinning/convergecast")
        rounds = phase.costs.rounds;
    }
    // The leader is a leaf, so the tree has height 2. A sum has a + 26 bits,
    // which follow each other one at a time.
    const ThinningSchedule schedule(nodes, CapAt(nodes), 201);
    const uint64_t one_thinning =
        schedule.halvings * (id_bits + 1) * (2 + id_bits + 26 - 1);
    CHECK(rounds >= one_thinning);
    CHECK(rounds % (id_bits + 1) == 0);
    CHECK(rounds % (id_bits + 27) == 0);
  }
}

}  // namespace
}  // namespace lockstep::testing
