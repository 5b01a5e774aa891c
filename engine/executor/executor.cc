#include <algorithm>
#include <limits>
#include <new>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/executor/executor.h>
#include <lockstep/engine/executor/fault_injector.h>

namespace lockstep::internal {
Executor::Executor(const Graph& graph, std::span<const NodeId> ids,
                   const Knowledge& knowledge, Ledger& ledger,
                   const Tuning& tuning, Overlay* overlay)
    : graph_(graph),
      ledger_(ledger),
      tuning_(tuning),
      overlay_(overlay),
      witness_(ledger.supervision().witness),
      agenda_(graph.nodes()),
      arena_(graph.nodes()),
      workspaces_(ThreadCount()),
      facts_({.nodes = graph.nodes(),
              .arcs = graph.arcs(),
              .max_degree = graph.max_degree(),
              .is_virtual = overlay != nullptr,
              .own_marks = workspaces_.size() <= tuning.own_marks_threads,
              // A carrier and a transcript both read letters.
              .may_use_slots = overlay == nullptr &&
                               !ledger.supervision().on_message &&
                               PortSlots::Serve(graph)}),
      view_({.offsets = graph.offsets().data(),
             .targets = graph.targets().data(),
             .arcs = graph.arcs(),
             .whole_blocks = graph.nodes() / 64,
             .ids = ids.empty() ? nullptr : ids.data(),
             .knowledge = &knowledge,
             .rules = &rules_,
             .hub_degree = tuning.hub_degree,
             .listening = agenda_.listening(),
             .due = agenda_.due(),
             .mail = agenda_.mail(),
             .signal_ports =
                 overlay != nullptr ? overlay->signal_ports.data() : nullptr}) {
  for (Workspace& workspace : workspaces_) {
    workspace.broadcasting_blocks = BlockList(agenda_.blocks());
    workspace.mailed_blocks = BlockList(agenda_.blocks());
    workspace.keeps_notes =
        witness_ != nullptr || ledger.instruments().tally != nullptr;
    if (!facts_.own_marks) continue;
    workspace.marks = Buffer<uint64_t>(agenda_.blocks());
    workspace.marked_blocks = BlockList(agenda_.blocks());
  }
}

void Executor::Run(const ErasedProgram& program, const Schedule& schedule) {
  const Knowledge& knowledge = *view_.knowledge;
  rules_ = {
      .bandwidth = knowledge.bandwidth,
      .max_bits = program.size.max_bits,
      .limit = schedule.fragment ? program.size.max_bits : knowledge.bandwidth};
  const Rounds start = ledger_.now();
  Rounds step_length =
      schedule.fragment ? knowledge.RoundsFor(program.size.max_bits) : 1;
  if (overlay_ != nullptr) {
    step_length =
        overlay_->carrier.Duration(program.size) * overlay_->host_slowdown;
  }
  const uint64_t last_step =
      schedule.budget.value_or(std::numeric_limits<uint64_t>::max()).count();
  const uint64_t random_key = ledger_.random_key();
  if (witness_ != nullptr) {
    witness_->Starts(ledger_,
                     {schedule.budget ? TimeGiven::Kind::kProgram
                                      : TimeGiven::Kind::kOpenEnded,
                      last_step, step_length.count(), program.size.max_bits});
  }

  const auto [faults, tally] = ledger_.instruments();
  if (faults != nullptr) faults->CountPhase();
  // A virtual network leaves that to its host.
  const bool always_sifts =
      overlay_ == nullptr && (faults != nullptr || tally != nullptr);
  // Noise makes a listener hear something even in a silent round.
  const bool noisy = IsNoisy(program);

  arena_.Prepare(program.delivery.slot_size, program.delivery.letters());
  agenda_.Start(schedule.participants, schedule.starters,
                overlay_ != nullptr ? &overlay_->members : nullptr,
                program.locals);
  if (overlay_ != nullptr || noisy ||
      tuning_.delivery == Tuning::Delivery::kDense) {
    agenda_.LoadAll();
  }
  lazy_messages_ = 0;
  facts_.kind = program.delivery.kind;
  facts_.fixed_size = program.size.fixed;
  Sent& sent = facts_.sent = {};
  for (std::optional<uint64_t> next = 0; next;) {
    const uint64_t step = *next;
    ledger_.CheckCancelled();
    rules_.closed = view_.closed = step == last_step;
    if (rules_.closed && schedule.audience != nullptr) {
      agenda_.Restrict(*schedule.audience);
    }
    agenda_.Ring(step);
    const bool wakes = SomeoneWakes(step);
    // An alarm of nodes that have since halted is no reason to go on.
    if (sent.senders != 0 || !agenda_.work().empty() || wakes || noisy) {
      ledger_.WaitUntil(start + step_length * step);
      view_.step = step;
      view_.random_key = Mix(random_key + step * kGoldenRatio);
      arena_.Flip(view_);
      const size_t message_size = program.delivery.slot_size;
      if (!agenda_.all_loaded()) LoadReceivers(message_size);
      UpdateFacts();
      const bool sifts = always_sifts || wakes;
      StepPlan plan =
          sifts ? Sift(program, step_length) : PlanStep(facts_, tuning_);
      view_.mode = plan.mode;
      view_.prefetch = plan.prefetch;
      if (plan.route == Route::kCarrier) {
        plan.run_work += Unload(program);
      } else if (sent.senders != 0 && !sifts) {
        Deliver(program.delivery, plan);
      }
      if (witness_ != nullptr) witness_->BeforeStep(program.locals);
      RunStage(plan, program.delivery.letters(), message_size, program.run);
      if (sifts) view_.signal_ports = nullptr;
      if (tally != nullptr) TallyDecisions();
      TellWitness(schedule.budget ? StepReport::Kind::kBudgeted
                                  : StepReport::Kind::kOpenEnded,
                  program.locals);
      Retire(sent);
      // In place: a copy would wait for the stores that had just filled it.
      new (&sent) Sent(Settle(program, last_step));
      if (overlay_ != nullptr && sent.senders != 0) Ship(program, step_length);
      ++steps_since_parallel_;
    }
    const bool goes_on = sent.senders != 0 || (noisy && step < last_step &&
                                               agenda_.listeners() != 0);
    next = goes_on ? step + 1 : agenda_.NextAlarm(step);
    if (!naps_.empty()) {
      const uint64_t waking = naps_.begin()->first;
      next = std::min(next.value_or(waking), waking);
    }
  }

  if (schedule.budget) {
    ledger_.WaitUntil(start + step_length * last_step);
  } else if (const NodeIndex waiting = agenda_.FirstListener();
             waiting != kNoNode && faults == nullptr) {
    Fail(waiting,
         "waits for ever: a phase without a budget must halt every node");
  } else if (witness_ != nullptr) {
    witness_->OpenEndedStops(ledger_);
  }
  agenda_.Finish();
  if (faults != nullptr) ClearCrashedFlags(program.locals);
  // Workspaces have their heaviest steps at different times, and if there are
  // many, to keep room for each one's would add up.
  const size_t kept =
      kLargeBuffer / (workspaces_.size() > 4 ? 2 * workspaces_.size() : 1);
  for (Workspace& workspace : workspaces_) workspace.Shrink(kept);
  port_slots_.Shrink();
  sorted_letters_.Shrink();
  inbox_bounds_.Shrink();
  ledger_.ChargeWallTime();
}

void Executor::RunLocal(std::string_view name, const NodeSet* nodes,
                        std::span<const LocalArray> locals, BlockRunner run) {
  ledger_.CheckCancelled();
  const auto [faults, tally] = ledger_.instruments();
  agenda_.Start(overlay_ != nullptr ? &overlay_->members : nullptr, nodes,
                nullptr, locals);
  view_.random_key = ledger_.RandomKey(name);
  if (witness_ != nullptr) witness_->BeforeStep(locals);
  RunStage({.run_work = agenda_.due_nodes() * kNodeCost}, true, 0, run);
  agenda_.Finish();
  SettleLocalEffects();
  if (faults != nullptr) ClearCrashedFlags(locals);
  if (tally != nullptr) TallyDecisions();
  if (witness_ == nullptr) return;
  const Scope named(ledger_, name);
  TellWitness(StepReport::Kind::kLocal, locals);
}

void Executor::TellWitness(StepReport::Kind kind,
                           std::span<const LocalArray> locals) {
  if (witness_ == nullptr) return;
  witness_->AfterStep(ledger_,
                      {kind, view_.random_key, workspaces_[0].notes, locals});
  workspaces_[0].notes.clear();
}

void Executor::Retire(const Sent& sent) {
  if (sent.senders == 0) return;
  const auto blocks = arena_.broadcasters();
  Spread(blocks.size(), blocks.size() * kNodeCost,
         [&](size_t begin, size_t end, bool, Workspace&) {
           arena_.Retire(blocks.subspan(begin, end - begin));
         });
  arena_.ForgetRetired();
  for (Workspace& workspace : used_workspaces())
    workspace.payloads[view_.side ^ 1].Reset();
}

void Executor::CheckAlarms(Workspace& workspace, uint64_t last_step) const {
  for (const Alarm& alarm : workspace.alarms) {
    if (alarm.step > view_.step && alarm.step <= last_step) continue;
    workspace.violation.Report(
        64 * alarm.block + LowestBit(alarm.nodes),
        absl::StrCat("sets an alarm for step ", alarm.step,
                     alarm.step > last_step
                         ? absl::StrCat(", past the budget of ", last_step)
                         : ", which is not in the future"));
  }
}

Sent Executor::Settle(const ErasedProgram& program, uint64_t last_step) {
  Sent sent;
  Traffic& traffic = workspaces_[0].traffic;
  for (Workspace& workspace : used_workspaces()) {
    if (!workspace.alarms.empty()) {
      CheckAlarms(workspace, last_step);
      agenda_.AddAlarms(view_.step, workspace.alarms);
      workspace.alarms.clear();
    }
    if (!workspace.naps.empty()) StartNaps(workspace, last_step);
    agenda_.NoteHalted(std::exchange(workspace.halted, 0));
    arena_.AddBroadcasters(workspace.broadcasting_blocks.Take());
    sent.senders += std::exchange(workspace.senders, 0);
    sent.broadcast_messages += std::exchange(workspace.broadcast_messages, 0);
    sent.letters += std::exchange(workspace.port_messages, 0);
    if (&workspace.traffic != &traffic) traffic.Absorb(workspace.traffic);
  }
  SettleLocalEffects();
  if (sent.letters == 0) view_.ports = {};
  if (sent.senders == 0) return sent;
  if (overlay_ != nullptr) {
    traffic = {};  // The host counts what really travels.
    return sent;
  }

  if (ledger_.supervision().on_message) Transcribe(program);
  if (program.size.fixed) {
    traffic.AddMessages(sent.broadcast_messages + sent.letters,
                        program.size.max_bits, rules_.bandwidth);
    traffic.AddSenders(sent.senders, program.size.max_bits, rules_.bandwidth);
  }
  sent.bits = traffic.Flush(rules_.bandwidth, ledger_);
  return sent;
}

void Executor::SettleLocalEffects() {
  const Violation* first = &workspaces_[0].violation;
  bool output_changed = false;
  for (Workspace& workspace : used_workspaces()) {
    if (workspace.violation.node() < first->node())
      first = &workspace.violation;
    output_changed |= std::exchange(workspace.output_changed, false);
  }
  if (first->node() != kNoNode) Fail(first->node(), first->what());
  if (output_changed) ledger_.NoteActivity();
}

void Executor::Fail(NodeIndex node, const std::string& what) const {
  FailModel(absl::StrCat("phase ", Quoted(ledger_.path()), ", round ",
                         ledger_.now(), ": node ",
                         Quoted(graph_.labels().Text(node)), " ", what));
}

}  // namespace lockstep::internal
