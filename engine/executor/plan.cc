#include <algorithm>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/executor/plan.h>

namespace lockstep::internal {
namespace {

uint64_t PushCost(MessageKind kind) {
  return kind == MessageKind::kFlag      ? kFlagPushCost
         : kind == MessageKind::kReduced ? kReducedPushCost
                                         : kLetterPushCost;
}

uint64_t PullWork(const StepFacts& facts) {
  // The search for a flag stops at the first.
  const uint64_t scan =
      facts.kind == MessageKind::kFlag
          ? facts.arcs / std::max(facts.nodes, facts.sent.broadcast_messages)
          : facts.listeners_degree;
  return CeilDiv(facts.nodes, 64) + facts.listeners * (scan + kNodeCost);
}

bool ShouldPull(const StepFacts& facts, uint64_t push_work,
                const Tuning& tuning) {
  if (!facts.listeners_known) return false;
  if (tuning.delivery != Tuning::Delivery::kAutomatic) {
    return tuning.delivery == Tuning::Delivery::kDense;
  }
  // A pull visits every block, which settles tiny steps without a division.
  return push_work > CeilDiv(facts.nodes, 64) && PullWork(facts) < push_work;
}

bool GoesByDiagonals(const StepFacts& facts, const Tuning& tuning) {
  return facts.diagonals != 0 && facts.listeners_known &&
         tuning.delivery == Tuning::Delivery::kAutomatic &&
         facts.sent.broadcast_messages * kDiagonalWordsPerMessage >
             CeilDiv(facts.nodes, 64) * facts.diagonals;
}

// What a push and its receivers lose by missing the cache, as they do where
// degrees are uneven. Only many threads gain by sharing a push for that alone.
uint64_t MissWork(const StepFacts& facts) {
  if (facts.own_marks || facts.max_degree <= kEarlyPushDegree) return 0;
  return facts.sent.senders * kMissCost +
         facts.sent.broadcast_messages * kNodeCost;
}

// Bitmaps and bins need neither atomics nor branches, but end with a pass over
// every block.
Route RouteFor(MessageKind kind, const StepFacts& facts, const Tuning& tuning) {
  const uint64_t messages = facts.sent.broadcast_messages;
  if (kind == MessageKind::kLetter) return Route::kLetters;
  if (MissWork(facts) > std::max(tuning.parallel_work, facts.nodes / 64)) {
    return kind == MessageKind::kFlag ? Route::kBitmaps : Route::kBins;
  }
  if (messages < CeilDiv(facts.nodes, 64)) return Route::kDirect;
  if (kind == MessageKind::kFlag) return Route::kBitmaps;
  return messages * kReducedPushCost < tuning.parallel_work ? Route::kDirect
                                                            : Route::kBins;
}

Prefetch PrefetchFor(const StepFacts& facts, bool pull) {
  const uint64_t readers = pull ? facts.listeners : facts.sent.senders;
  const bool short_rows = facts.arcs < kShortRow * facts.nodes;
  // A reduction that is read to its end can look ahead across the rows.
  if (pull && facts.kind == MessageKind::kReduced && !facts.closed &&
      !short_rows && readers > facts.nodes / 2 && facts.arcs > kPullLookahead) {
    return Prefetch::kAhead;
  }
  const bool in_sequence =
      short_rows && readers > facts.nodes / kNodesPerReader;
  return readers > kCachedNodes && !in_sequence ? Prefetch::kRows
                                                : Prefetch::kNone;
}

void PlanOutbox(const StepFacts& facts, const Tuning& tuning, StepPlan& plan) {
  const Sent& sent = facts.sent;
  // With many silent slots, a test of each would often be mispredicted.
  plan.reads_in_place =
      facts.fixed_size && sent.broadcast_messages == 0 &&
      (sent.letters == 0 ||
       (facts.wrote_slots &&
        sent.letters >= facts.arcs - facts.arcs / kArcsPerSilentSlot));
  if (facts.closed || !facts.may_use_slots ||
      facts.arcs < tuning.parallel_work) {
    return;
  }
  plan.outbox = sent.letters * tuning.arcs_per_letter > facts.arcs
                    ? Outbox::kPortSlots
                    : Outbox::kLettersUntilDense;
}

}  // namespace

StepPlan PlanStep(const StepFacts& facts, const Tuning& tuning) {
  StepPlan plan;
  const bool letters = facts.kind == MessageKind::kLetter;
  if (letters) PlanOutbox(facts, tuning, plan);
  plan.run_work =
      facts.due_nodes * (facts.is_virtual ? kParcelCost : kNodeCost);
  if (facts.sent.senders == 0) return plan;
  if (facts.is_virtual) {
    plan.route = Route::kCarrier;
    return plan;
  }

  const uint64_t messages = facts.sent.broadcast_messages;
  const uint64_t cost = PushCost(facts.kind);
  // If no row is long, a receiver need only be told to look along it.
  const bool marks = letters && facts.max_degree <= tuning.gathered_degree;
  plan.run_work += facts.sent.letters * cost + facts.sent.bits / 64;
  if (facts.pushed_early) plan.route = Route::kEarly;

  if (facts.wrote_slots) {
    plan.mode = messages != 0 ? Mode::kPull : Mode::kPortSlots;
    plan.run_work += facts.arcs;
  } else if (!letters && !facts.pushed_early &&
             GoesByDiagonals(facts, tuning)) {
    plan.mode = facts.kind == MessageKind::kFlag ? Mode::kPush : Mode::kMark;
    plan.route = Route::kDiagonals;
    plan.route_work = CeilDiv(facts.nodes, 64) * facts.diagonals;
    plan.run_work += messages;
    return plan;
  } else if (messages != 0 && !facts.pushed_early &&
             ShouldPull(facts, messages * (marks ? kMarkCost : cost), tuning)) {
    plan.mode = Mode::kPull;
    plan.prefetch = PrefetchFor(facts, true);
    plan.run_work += PullWork(facts);
  } else if (messages != 0) {
    plan.mode = marks ? Mode::kMark : Mode::kPush;
    plan.run_work += messages * cost + MissWork(facts);
    if (facts.pushed_early) {
      plan.prefetch = letters ? Prefetch::kRows : Prefetch::kNone;
    } else {
      plan.prefetch = PrefetchFor(facts, false);
      const MessageKind pushed = marks ? MessageKind::kFlag : facts.kind;
      plan.route = RouteFor(pushed, facts, tuning);
      plan.route_work = messages * PushCost(pushed) + MissWork(facts);
    }
  }
  // With small degrees, a thin frontier is sure to be worth a push.
  plan.early_if_thin = (facts.kind == MessageKind::kFlag || marks) &&
                       !Pulls(plan.mode) && facts.own_marks &&
                       facts.max_degree <= kEarlyPushDegree;
  return plan;
}

}  // namespace lockstep::internal
