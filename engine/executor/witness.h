// What the engine shows of a run to the audit, besides its messages. A run with
// a witness has one thread.
#pragma once

#include <cstdint>
#include <span>

#include <lockstep/engine/executor/ledger.h>
#include <lockstep/engine/model/locals.h>

namespace lockstep {
struct Output;
}  // namespace lockstep

namespace lockstep::internal {

// What the nodes 64 * block to 64 * block + 63 did in a step, a bit for each.
struct BlockNote {
  uint32_t block = 0;
  uint64_t output = 0;   // Changed or confirmed their output.
  uint64_t drew = 0;     // Used their random stream.
  uint64_t halted = 0;   // Or fell asleep.
  uint64_t decided = 0;  // Called NoteDecided.
};

// One step of a program, or one call of Network::Local.
struct StepReport {
  enum class Kind { kLocal, kBudgeted, kOpenEnded };
  Kind kind;
  uint64_t random_key;
  std::span<const BlockNote> notes;
  std::span<const LocalArray> locals;
};

// The time that the algorithm gives to what starts now.
struct TimeGiven {
  enum class Kind { kProgram, kOpenEnded, kPhase, kRepeat };
  Kind kind;
  uint64_t count = 0;  // Of steps, rounds or iterations.
  uint64_t step_length = 1;
  uint64_t message_bits = 0;

  bool operator==(const TimeGiven&) const = default;
};

// The ledger tells the round and the phase. Any function may throw a Failure.
class Witness {
 public:
  virtual ~Witness() = default;

  virtual void Starts(const Ledger& ledger, const TimeGiven& time_given) = 0;
  virtual void OpenEndedStops(const Ledger& ledger) = 0;
  virtual void BudgetedPhaseEnds() = 0;
  // See Network::KeepTimeByComponent.
  virtual void ComponentsKeepOwnTime() = 0;

  virtual void BeforeStep(std::span<const LocalArray> locals) = 0;
  virtual void AfterStep(const Ledger& ledger, const StepReport& step) = 0;

  // A Repeat has declared its last `left` iterations silent. Returns how many
  // of them to run all the same: the last, and the others from the first on. If
  // that is not 0, StopProbing follows them.
  virtual uint64_t StartProbing(uint64_t left) = 0;
  virtual void StopProbing() = 0;

  // The output as the nodes left it, with IDs and ports unresolved.
  virtual void Ends(const Ledger& ledger, const Output& output) = 0;
};

}  // namespace lockstep::internal
