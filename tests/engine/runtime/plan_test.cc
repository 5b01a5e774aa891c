#include <doctest/doctest.h>

#include <lockstep/engine/executor/plan.h>

namespace lockstep::internal {
namespace {

// A step after `senders` of a million nodes of degree 8 have broadcast.
StepFacts FactsAfter(MessageKind kind, uint64_t senders) {
  return {.nodes = 1'000'000,
          .arcs = 8'000'000,
          .max_degree = 8,
          .kind = kind,
          .sent = {.senders = senders, .broadcast_messages = 8 * senders},
          .listeners_known = true,
          .listeners = 1'000'000,
          .listeners_degree = 8};
}

bool Planned(const StepFacts& facts, Mode mode, Route route) {
  const StepPlan plan = PlanStep(facts, {});
  return plan.mode == mode && plan.route == route;
}

TEST_CASE("few messages are pushed, and many are pulled") {
  using enum MessageKind;
  CHECK(Planned(FactsAfter(kFlag, 10), Mode::kPush, Route::kDirect));
  CHECK(Planned(FactsAfter(kFlag, 10'000), Mode::kPush, Route::kBitmaps));
  CHECK(Planned(FactsAfter(kReduced, 10), Mode::kPush, Route::kDirect));
  CHECK(Planned(FactsAfter(kReduced, 10'000), Mode::kPush, Route::kBins));
  CHECK(Planned(FactsAfter(kLetter, 10), Mode::kMark, Route::kDirect));
  for (const MessageKind kind : {kFlag, kReduced, kLetter}) {
    CHECK(Planned(FactsAfter(kind, 1'000'000), Mode::kPull, Route::kNone));
  }

  StepFacts facts = FactsAfter(kLetter, 10);
  facts.max_degree = 1000;
  CHECK(Planned(facts, Mode::kPush, Route::kLetters));
  facts = FactsAfter(kReduced, 10'000);
  facts.diagonals = 8;
  CHECK(Planned(facts, Mode::kMark, Route::kDiagonals));
}

}  // namespace
}  // namespace lockstep::internal
