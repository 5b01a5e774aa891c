#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/model/costs.h>
#include <lockstep/engine/model/rounds.h>

namespace lockstep {

namespace internal {

class FaultInjector;
class NodeTally;

// What the Conditions of a run add to it. Each is null unless they need it.
struct Instruments {
  FaultInjector* faults = nullptr;
  NodeTally* tally = nullptr;
};

}  // namespace internal

// The global clock, the stack of open phases and what each has cost.
//
// Time that passes is at first only pending. It is charged, to the phases in
// which it passed, when something later happens; so budgets after the last
// activity cost nothing.
class Ledger {
 public:
  explicit Ledger(uint64_t seed, Supervision supervision = {},
                  internal::Instruments instruments = {});

  // Opens a phase, or an iteration of a loop, inside the innermost open one.
  // Both change the random key; only a phase with a name adds to the path.
  void Open(std::string_view name);
  void Open(uint64_t index);
  void Close();

  const std::string& path() const { return open_.back().account->totals.name; }
  uint64_t random_key() const { return open_.back().random_key; }
  // The key of an instant's work called `name` in the open phase.
  uint64_t RandomKey(std::string_view name) const;
  uint64_t now() const { return now_; }
  const Supervision& supervision() const { return supervision_; }
  const internal::Instruments& instruments() const { return instruments_; }

  // Lists the open phase in the report, and charges it the wall time since this
  // was last called.
  void ChargeWallTime();
  // Moves the clock on to `round`, in the open phase.
  void WaitUntil(Rounds round);
  // A node receives or changes its output now.
  void NoteActivity();
  // Messages are sent now, in the open phase, and arrive one round later. Only
  // the counts in `round` are read.
  void NoteSends(ActiveRound round);
  // Throws if the caller has asked to stop.
  void CheckCancelled() const;

  const Costs& costs() const { return costs_; }
  std::vector<PhaseCosts> phases() const;

 private:
  struct Account {
    PhaseCosts totals;
    uint64_t pending_rounds = 0;
    bool listed = false;
    std::map<std::string, Account*, std::less<>> children;
  };
  struct Frame {
    Account* account;
    uint64_t random_key;
  };

  void List(Account& account);

  Supervision supervision_;
  internal::Instruments instruments_;
  std::deque<Account> accounts_;
  std::vector<Frame> open_;
  std::vector<Account*> pending_;
  std::vector<Account*> listed_;
  uint64_t now_ = 0;
  Costs costs_;
  std::chrono::steady_clock::time_point last_charge_;
};

// Keeps a phase or an iteration open while it lives.
class [[nodiscard]] Scope {
 public:
  template <class Name>
  Scope(Ledger& ledger, Name name) : ledger_(ledger) {
    ledger.Open(name);
  }
  Scope(const Scope&) = delete;
  Scope& operator=(const Scope&) = delete;
  ~Scope() { ledger_.Close(); }

 private:
  Ledger& ledger_;
};

}  // namespace lockstep
