// The slow way to deliver a step, which looks at each message on each edge. It
// serves all that the fast modes cannot: faults, each node's costs, and nodes
// that wake up to an empty inbox. One thread pushes what survives to the
// inboxes, and the nodes then run as after any other push.
#include <algorithm>
#include <cstring>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/executor/executor.h>
#include <lockstep/engine/executor/fault_injector.h>
#include <lockstep/engine/executor/node_tally.h>

namespace lockstep::internal {
namespace {

// Sees each message of a step, and says whether it reaches an inbox.
class Sieve {
 public:
  Sieve(const ErasedProgram& program, const StepView& view,
        const Ledger& ledger, uint64_t sent_in, BitWriter& writer)
      : program_(program),
        view_(view),
        faults_(ledger.instruments().faults),
        tally_(ledger.instruments().tally),
        crashed_(faults_ != nullptr ? &faults_->CrashedBy(ledger.now())
                                    : nullptr),
        sent_in_(sent_in),
        writer_(writer) {}

  // Takes up a message that goes to so many neighbours.
  void Open(NodeIndex sender, const std::byte* stored, uint64_t copies) {
    const uint64_t bits = program_.size.fixed
                              ? program_.size.max_bits
                              : program_.pack(stored, writer_).bits;
    sender_ = sender;
    pieces_ = view_.knowledge->RoundsFor(bits);
    if (tally_ != nullptr) tally_->Sends(sender, sent_in_, pieces_, copies);
  }

  bool Reaches(NodeIndex receiver) {
    if (faults_ != nullptr &&
        (faults_->Drops(sender_, receiver, sent_in_, pieces_) ||
         crashed_->Contains(receiver))) {
      return false;
    }
    if (tally_ != nullptr) tally_->Receives(receiver, pieces_);
    return TestBit(view_.listening, receiver);
  }

 private:
  const ErasedProgram& program_;
  const StepView& view_;
  FaultInjector* faults_;
  NodeTally* tally_;
  const NodeSet* crashed_;
  uint64_t sent_in_;
  BitWriter& writer_;
  NodeIndex sender_ = 0;
  uint64_t pieces_ = 0;
};

}  // namespace

StepPlan Executor::Sift(const ErasedProgram& program, Rounds step_length) {
  const auto [faults, tally] = ledger_.instruments();
  view_.mode = Mode::kPush;
  view_.prefetch = Prefetch::kNone;
  if (faults != nullptr) faults->CountStep();
  if (facts_.sent.senders != 0) {
    UndoShortcuts(program.delivery.slot_size);
    SiftMessages(program, ledger_.now() - step_length.count());
  }
  if (IsNoisy(program) && view_.step != 0) AddNoise();
  ListWork();
  EndNaps();

  for (const Block block : agenda_.work()) {
    if (faults != nullptr)
      view_.due[block] &= ~faults->CrashedBy(ledger_.now()).words()[block];
    if (tally != nullptr) tally->Act(block, view_.mail[block], ledger_.now());
  }
  return {.run_work = agenda_.due_nodes() * kNodeCost + facts_.sent.letters +
                      facts_.sent.broadcast_messages};
}

// The step before may have taken a fast mode, not knowing that this one sifts.
void Executor::UndoShortcuts(size_t message_size) {
  for (Workspace& workspace : used_workspaces()) {
    for (const Block block : workspace.marked_blocks.Take())
      workspace.marks[block] = 0;
  }
  const auto [slots, stamp] = std::exchange(view_.ports_before, {});
  if (slots == nullptr) return;
  const std::byte* slot = slots;
  for (NodeIndex sender = 0; sender < graph_.nodes(); ++sender) {
    for (const NodeIndex receiver : graph_.neighbors(sender)) {
      if (slot[message_size] == stamp) {
        std::memcpy(
            workspaces_[0].letters.Append(sender, receiver, message_size), slot,
            message_size);
      }
      slot += message_size + 1;
    }
  }
}

void Executor::SiftMessages(const ErasedProgram& program, uint64_t sent_in) {
  const Delivery& delivery = program.delivery;
  Sieve sieve(program, view_, ledger_, sent_in, workspaces_[0].writer);
  for (Workspace& workspace : used_workspaces()) {
    workspace.letters.KeepIf(delivery.slot_size, [&](const Letter& letter) {
      sieve.Open(letter.sender, letter.message(), 1);
      return sieve.Reaches(letter.receiver);
    });
  }

  const bool signals = delivery.flags() && !delivery.beeps;
  if (delivery.flags()) {
    if (signal_ports_.empty()) signal_ports_ = Buffer<Port>(graph_.nodes());
    view_.signal_ports = signal_ports_.data();
  }
  for (const Block block : arena_.broadcasters()) {
    for (uint64_t rest = view_.broadcasting_before[block]; rest != 0;
         rest &= rest - 1) {
      const NodeIndex sender = 64 * block + LowestBit(rest);
      const std::byte* stored =
          view_.slots_before + sender * delivery.slot_size;
      sieve.Open(sender, stored, graph_.degree(sender));
      for (const NodeIndex receiver : graph_.neighbors(sender)) {
        if (!sieve.Reaches(receiver)) continue;
        // A letter names its sender, but a signal the port by which it came.
        Port origin = sender;
        if (signals) {
          const auto row = graph_.neighbors(receiver);
          origin = static_cast<Port>(std::ranges::lower_bound(row, sender) -
                                     row.begin());
        }
        delivery.accept(view_, receiver, origin, stored, workspaces_[0]);
      }
    }
  }
  if (delivery.letters()) SortLetters(delivery.slot_size);
}

bool Executor::IsNoisy(const ErasedProgram& program) const {
  const FaultInjector* faults = ledger_.instruments().faults;
  return faults != nullptr && faults->noisy() && program.delivery.beeps;
}

void Executor::AddNoise() {
  FaultInjector& faults = *ledger_.instruments().faults;
  const auto crashed = faults.CrashedBy(ledger_.now()).words();
  uint64_t any = 0;
  for (Block block = 0; block < agenda_.blocks(); ++block) {
    uint64_t& listening = view_.listening[block];
    agenda_.NoteHalted(CountBits(listening & crashed[block]));
    listening &= ~crashed[block];
    const uint64_t flips = faults.Flips(block, listening, ledger_.now());
    view_.mail[block] ^= flips;
    any |= flips;
  }
  if (any != 0) ledger_.NoteActivity();
  ListMailedBlocks(false);
}

void Executor::StartNaps(Workspace& workspace, uint64_t last_step) {
  NodeTally* tally = ledger_.instruments().tally;
  for (const auto [node, until] : workspace.naps) {
    if (overlay_ != nullptr) {
      workspace.violation.Report(
          node, "sleeps on a virtual network, whose messages it has to carry");
    } else if (until <= view_.step || until > last_step) {
      workspace.violation.Report(
          node,
          absl::StrCat("sleeps until step ", until,
                       until > last_step
                           ? absl::StrCat(", past the budget of ", last_step)
                           : ", which is not in the future"));
    }
    naps_[until].push_back(node);
    if (tally != nullptr) tally->FallsAsleep(node, ledger_.now());
  }
  workspace.naps.clear();
}

void Executor::EndNaps() {
  if (!SomeoneWakes(view_.step)) return;
  NodeTally* tally = ledger_.instruments().tally;
  for (const NodeIndex node : naps_.begin()->second) {
    agenda_.Rouse(node);
    if (tally != nullptr) tally->Wakes(node, ledger_.now());
  }
  naps_.erase(naps_.begin());
  agenda_.OrderWork();
}

void Executor::TallyDecisions() {
  for (Workspace& workspace : workspaces_) {
    ledger_.instruments().tally->Decide(workspace.notes, ledger_.now());
    if (witness_ == nullptr) workspace.notes.clear();
  }
}

// A loop that waits for a set to empty would otherwise wait for ever.
void Executor::ClearCrashedFlags(std::span<const LocalArray> locals) {
  const auto crashed =
      ledger_.instruments().faults->CrashedBy(ledger_.now()).words();
  for (const LocalArray& local : locals) {
    if (local.writable_set == nullptr) continue;
    uint64_t* words = SetPages::Words(*local.writable_set);
    for (size_t w = 0; w < crashed.size(); ++w) words[w] &= ~crashed[w];
  }
}

}  // namespace lockstep::internal
