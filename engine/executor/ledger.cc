#include <algorithm>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/executor/ledger.h>

namespace lockstep {
namespace {

void Add(const ActiveRound& round, Costs& costs) {
  ++costs.active_rounds;
  if (__builtin_add_overflow(costs.messages, round.messages, &costs.messages) ||
      __builtin_add_overflow(costs.bits, round.bits, &costs.bits)) {
    FailLimit("the number of messages or bits does not fit in 64 bits");
  }
  costs.max_edge_bits = std::max(costs.max_edge_bits, round.max_edge_bits);
}

}  // namespace

Ledger::Ledger(uint64_t seed, Supervision supervision,
               internal::Instruments instruments)
    : supervision_(std::move(supervision)),
      instruments_(instruments),
      last_charge_(std::chrono::steady_clock::now()) {
  open_.push_back({&accounts_.emplace_back(), Mix(seed, 0)});
}

uint64_t Ledger::RandomKey(std::string_view name) const {
  // The complement keeps a name apart from a loop index.
  uint64_t key = Mix(~random_key(), name.size());
  for (const char letter : name) key = Mix(key, static_cast<uint8_t>(letter));
  return key;
}

void Ledger::Open(std::string_view name) {
  if (name.empty()) return Open(uint64_t{0});
  Account& parent = *open_.back().account;
  auto child = parent.children.find(name);
  if (child == parent.children.end()) {
    Account& account = accounts_.emplace_back();
    account.totals.name = path().empty() ? "" : path() + '/';
    account.totals.name += name;
    child = parent.children.emplace(name, &account).first;
  }
  open_.push_back({child->second, RandomKey(name)});
}

void Ledger::Open(uint64_t index) {
  open_.push_back({open_.back().account, Mix(random_key(), index)});
}

void Ledger::Close() { open_.pop_back(); }

void Ledger::List(Account& account) {
  if (!std::exchange(account.listed, true)) listed_.push_back(&account);
}

void Ledger::ChargeWallTime() {
  Account& account = *open_.back().account;
  List(account);
  const auto time = std::chrono::steady_clock::now();
  account.totals.seconds +=
      std::chrono::duration<double>(time - last_charge_).count();
  last_charge_ = time;
}

void Ledger::WaitUntil(Rounds round) {
  if (round.count() <= now_) return;
  Account* account = open_.back().account;
  if (account->pending_rounds == 0) pending_.push_back(account);
  account->pending_rounds += round.count() - now_;
  now_ = round.count();
}

void Ledger::NoteActivity() {
  if (now_ > supervision_.max_rounds) {
    FailLimit("max-rounds",
              absl::StrCat("the run needs more than ", supervision_.max_rounds,
                           " rounds (", Spell("max-rounds"), "): phase '",
                           path(), "' is still active in round ", now_));
  }
  for (Account* account : pending_) {
    List(*account);
    account->totals.costs.rounds += std::exchange(account->pending_rounds, 0);
  }
  pending_.clear();
  costs_.rounds = now_;
}

void Ledger::NoteSends(ActiveRound round) {
  round.round = now_;
  round.phase = path();
  WaitUntil(Rounds(now_) + 1);
  NoteActivity();
  Add(round, costs_);
  Add(round, open_.back().account->totals.costs);
  if (supervision_.on_round) supervision_.on_round(round);
}

void Ledger::CheckCancelled() const {
  if (supervision_.cancel != nullptr &&
      supervision_.cancel->load(std::memory_order_relaxed)) {
    throw Failure(absl::CancelledError("the run was cancelled"));
  }
}

std::vector<PhaseCosts> Ledger::phases() const {
  std::vector<PhaseCosts> phases;
  phases.reserve(listed_.size());
  for (const Account* account : listed_) phases.push_back(account->totals);
  return phases;
}

}  // namespace lockstep
