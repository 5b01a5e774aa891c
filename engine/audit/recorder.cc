#include <algorithm>
#include <functional>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/audit/recorder.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/model/knowledge.h>
#include <lockstep/engine/plugin/output.h>

namespace lockstep::audit {
namespace {

using internal::StepReport;

std::vector<NodeIndex> LowestOfComponents(const Graph& graph) {
  std::vector<NodeIndex> lowest(graph.nodes(), kNoNode);
  for (NodeIndex root = 0; root < graph.nodes(); ++root) {
    for (std::vector<NodeIndex> stack = {root}; !stack.empty();) {
      const NodeIndex node = stack.back();
      stack.pop_back();
      if (lowest[node] != kNoNode) continue;
      lowest[node] = root;
      const auto neighbors = graph.neighbors(node);
      stack.insert(stack.end(), neighbors.begin(), neighbors.end());
    }
  }
  return lowest;
}

void ForEachNode(uint32_t block, uint64_t nodes, const auto& visit) {
  for (; nodes != 0; nodes &= nodes - 1) visit(64 * block + LowestBit(nodes));
}

}  // namespace

Recorder::Recorder(const Graph& graph, std::span<const uint64_t> distances,
                   bool connected)
    : graph_(graph),
      distances_(distances),
      connected_(connected),
      components_(LowestOfComponents(graph)),
      writes_(graph.nodes()),
      halts_(graph.nodes()) {
  transcript_.nodes.resize(graph.nodes());
}

void Recorder::Attach(Supervision& supervision) {
  supervision.witness = this;
  supervision.on_message = [this](const SentMessage& sent) { Sent(sent); };
}

void Recorder::Stop(Finding finding) {
  finding_ = std::move(finding);
  FailModel("the audit has a finding");
}

uint32_t Recorder::PhaseIndex(const Ledger& ledger) {
  const auto [entry, added] =
      phase_indices_.emplace(&ledger.path(), transcript_.phases.size());
  if (added) transcript_.phases.push_back(ledger.path());
  return entry->second;
}

void Recorder::Starts(const Ledger& ledger,
                      const internal::TimeGiven& time_given) {
  transcript_.starts.push_back({ledger.random_key(), ledger.now(),
                                TimeOf(ledger.now()), PhaseIndex(ledger),
                                time_given});
  if (time_given.kind == internal::TimeGiven::Kind::kPhase) {
    outer_clocks_.emplace_back(clock_, epoch_);
  }
}

void Recorder::BudgetedPhaseEnds() {
  clock_ = std::move(outer_clocks_.back().first);
  if (outer_clocks_.back().second != epoch_) ++epoch_;
  outer_clocks_.pop_back();
}

void Recorder::ComponentsKeepOwnTime() {
  clock_.origin = kUntimed;
  ++epoch_;
  transcript_.first_untimed_round =
      std::min(transcript_.first_untimed_round, last_round_);
}

void Recorder::Sent(const SentMessage& message) {
  if (probing_) {
    Stop({Cause::kLoudRest, message.from, message.round,
          std::string(message.phase),
          "would send in an iteration that was skipped as silent"});
  }
  if (const auto uneven = clock_.uneven_halts.find(components_[message.from]);
      uneven != clock_.uneven_halts.end()) {
    Finding finding = uneven->second;
    absl::StrAppend(&finding.what, ", and phase ", Quoted(message.phase),
                    " follows");
    Stop(std::move(finding));
  }
  ++transcript_.messages;
  transcript_.sending_phases.insert(transcript_.starts.back().phase);
  if (connected_) NoteDelivery(message);
  if (!Keeps(message.from, message.round)) return;
  auto& sends = transcript_.nodes[message.from].sends;
  if (sends.empty() || sends.back().round != message.round) {
    sends.push_back({message.round, TimeOf(message.round), 0,
                     transcript_.starts.size() - 1});
  }
  sends.back().digest =
      Mix(Mix(Mix(sends.back().digest, message.to), message.bits),
          std::hash<std::string_view>()(message.value));
}

void Recorder::NoteDelivery(const SentMessage& message) {
  auto& mail = transcript_.nodes[message.to].mail;
  const uint64_t round = message.round + 1;
  if (mail.empty() || mail.back().round != round) mail.push_back({round, 0});
  mail.back().digest += Mix(Mix(Mix(1, message.from), message.bits),
                            std::hash<std::string_view>()(message.value));
}

void Recorder::BeforeStep(std::span<const internal::LocalArray> locals) {
  writes_.Look(locals, {});
}

void Recorder::AfterStep(const Ledger& ledger, const StepReport& step) {
  last_round_ = ledger.now();
  const bool in_local = step.kind == StepReport::Kind::kLocal;
  writes_.Look(step.locals, {ledger.now(), PhaseIndex(ledger), in_local});
  if (in_local && std::ranges::any_of(step.notes, [](const auto& note) {
        return note.output != 0;
      })) {
    Starts(ledger, {internal::TimeGiven::Kind::kProgram});
  }
  for (const internal::BlockNote& note : step.notes) {
    if (note.drew != 0) {
      uint64_t& drawn = draws_[{step.random_key, note.block}];
      ForEachNode(note.block, drawn & note.drew, [&](NodeIndex node) {
        Stop({Cause::kRepeatedDraws, node, ledger.now(), ledger.path(),
              "draws the same random numbers as it did before"});
      });
      drawn |= note.drew;
    }
    ForEachNode(note.block, note.output,
                [&](NodeIndex node) { SetOutput(ledger, node, in_local); });
    if (step.kind != StepReport::Kind::kOpenEnded) continue;
    ForEachNode(note.block, note.halted,
                [&](NodeIndex node) { halts_[node] = ledger.now(); });
  }
}

void Recorder::SetOutput(const Ledger& ledger, NodeIndex node, bool in_local) {
  if (probing_) {
    Stop({Cause::kLoudRest, node, ledger.now(), ledger.path(),
          "would set its output in an iteration that was skipped as silent"});
  }
  any_setting_ = true;
  Transcript::NodeLog& own = transcript_.nodes[node];
  const Transcript::Setting setting = {
      ledger.now(), TimeOf(ledger.now()), epoch_, transcript_.starts.size() - 1,
      in_local,     transcript_.messages};
  const bool again = own.last_setting &&
                     (connected_ || own.last_setting->epoch == epoch_) &&
                     own.last_setting->round == ledger.now();
  if (!again && setting.time != kUntimed && Keeps(node, ledger.now())) {
    own.settings.push_back(setting);
  }
  own.last_setting = setting;
}

void Recorder::OpenEndedStops(const Ledger& ledger) {
  Transcript::OpenEnd end = {ledger.now(), true, true};
  // The last node of each component to halt.
  std::vector<NodeIndex> last(components_);
  for (NodeIndex node = 0; node < halts_.size(); ++node) {
    NodeIndex& latest = last[components_[node]];
    if (halts_[node] > halts_[latest]) latest = node;
  }
  for (NodeIndex node = 0; node < halts_.size(); ++node) {
    const NodeIndex latest = last[components_[node]];
    const std::optional<uint64_t> own = halts_[node];
    const std::optional<uint64_t> theirs = halts_[latest];
    if (!theirs) continue;
    if (!own) {
      end.whole_components = false;
      continue;
    }
    end.all_at_once &= *own == ledger.now();
    if (*own == *theirs) continue;
    clock_.uneven_halts.try_emplace(
        components_[node],
        Finding{
            Cause::kUnevenHalt, node, *own, ledger.path(),
            absl::StrCat("halts, but node ", latest,
                         " of its component halts only in round ", *theirs)});
  }
  transcript_.open_ends.push_back(end);
  // A node that sat the phase out, among others that did not, could not know
  // when it ends.
  if (end.whole_components && clock_.origin != kUntimed) {
    clock_.origin = ledger.now();
    ++epoch_;
  }
  std::ranges::fill(halts_, std::nullopt);
}

uint64_t Recorder::StartProbing(uint64_t left) {
  // Loops within loops would multiply the probes.
  if (std::exchange(probing_, true)) return 0;
  constexpr uint64_t kAlways = 3;
  const uint64_t probes = std::min(left, kAlways + spare_probes_ / 2);
  spare_probes_ -= probes - std::min(probes, kAlways);
  return probes;
}

void Recorder::CheckTimed(const internal::LocalArray& array,
                          const std::string& name) {
  const auto writes = writes_.WritesTo(array, !any_setting_);
  for (NodeIndex node = 0; node < writes.size(); ++node) {
    const WriteLog::Write& write = writes[node];
    const auto& setting = transcript_.nodes[node].last_setting;
    // A Local may only be copying what was timed before.
    if (write.round <= (setting ? setting->round : 0) ||
        (write.in_local && any_setting_)) {
      continue;
    }
    Stop({Cause::kUntimedOutput, node, write.round,
          transcript_.phases[write.phase],
          "changes " + name + ", and calls SetOutput neither then nor later"});
  }
}

void Recorder::Ends(const Ledger& ledger, const Output& output) {
  transcript_.rounds = ledger.costs().rounds;
  for (NodeIndex node = 0; node < transcript_.nodes.size(); ++node) {
    auto& values = transcript_.nodes[node].output;
    if (output.set) values.push_back(output.set->Contains(node) ? 1 : 0);
    for (const Column& column : output.columns) {
      values.push_back(column.Key(node));
    }
    for (Port port = 0; output.edges && port < graph_.degree(node); ++port) {
      if (output.edges->marks[graph_.offsets()[node] + port])
        values.push_back(port);
    }
  }
  if (output.set) CheckTimed(ArrayOf(*output.set), "the output set");
  using Kind = internal::LocalArray::Kind;
  if (output.edges) {
    CheckTimed({.kind = Kind::kPortMarks,
                .data = output.edges->marks.data(),
                .offsets = graph_.offsets().data()},
               "the output edges");
  }
  for (const Column& column : output.columns) {
    internal::LocalArray array = {.kind = Kind::kWideColumn,
                                  .data = column.wide.data()};
    if (!column.reals.empty()) array.data = column.reals.data();
    if (!column.values.empty())
      array = {.kind = Kind::kColumn, .data = column.values.data()};
    CheckTimed(array, "the output column " + Quoted(column.name));
  }
}

}  // namespace lockstep::audit
