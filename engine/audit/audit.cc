#include <algorithm>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/audit/audit.h>
#include <lockstep/engine/audit/compare.h>
#include <lockstep/engine/audit/inputs.h>
#include <lockstep/engine/audit/recorder.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::audit {
namespace {

// The nodes that the algorithm's parameters name.
std::vector<NodeIndex> NamedNodes(const Algorithm& algorithm,
                                  const AuditOptions& options) {
  std::vector<NodeIndex> nodes;
  for (const Parameter& parameter : algorithm.parameters) {
    const auto text = options.run.arguments.find(NameOf(parameter));
    const auto* label = std::get_if<NodeParameter>(&parameter);
    if (label == nullptr || label->any_text ||
        text == options.run.arguments.end()) {
      continue;
    }
    const auto node = ParseWholeNumber(text->second);
    if (!node || *node >= options.nodes) {
      FailOption(text->first,
                 absl::StrCat(" is ", Quoted(text->second),
                              ", but the audit's graphs have the labels 0 to ",
                              options.nodes - 1));
    }
    nodes.push_back(static_cast<NodeIndex>(*node));
  }
  return nodes;
}

PairLimits LimitsOf(const Algorithm& algorithm, const AuditOptions& options) {
  if (options.nodes < kLeastNodes) {
    FailOption("nodes", absl::StrCat(" must be at least ", kLeastNodes));
  }
  const uint64_t most_nodes = options.run.known_nodes.value_or(kMaxKnownNodes);
  if (most_nodes < options.nodes) {
    FailOption(
        "known-n",
        absl::StrCat(" is ", most_nodes, ", but the audit's graphs have ",
                     options.nodes, " nodes (", Spell("nodes"), ")"));
  }
  return {options.nodes, most_nodes, options.run.known_degree.value_or(kApart),
          algorithm.takes_subset, NamedNodes(algorithm, options)};
}

RunOptions OptionsFor(const GraphPair& pair, RunOptions run, uint64_t index) {
  const auto& [first, second] = pair.graphs;
  run.seed += index;
  run.threads = 1;
  run.verify = false;
  run.id_order = pair.id_order;
  run.known_nodes = run.known_nodes.value_or(second.nodes());
  run.known_degree = run.known_degree.value_or(
      std::max(first.max_degree(), second.max_degree()));
  return run;
}

// Whether the two runs are told anything different.
bool Differs(const GraphPair& pair) {
  return pair.graphs[0].nodes() != pair.graphs[1].nodes() ||
         std::ranges::count(pair.distances, 0) != 0;
}

// Runs both graphs, and returns whether all was well.
bool Examine(const Algorithm& algorithm, PairTrial& trial, Report& report) {
  const GraphPair& pair = trial.pair;
  Transcripts runs;
  for (size_t side = 0; side < 2; ++side) {
    Recorder recorder(pair.graphs[side], pair.distances, pair.connected);
    RunOptions run = trial.run;
    run.subset = pair.subsets[side];
    run.inputs = pair.inputs[side];
    if (const auto& weights = pair.weights[side]) run.weights = *weights;
    recorder.Attach(run.supervision);
    const auto result = RunAlgorithm(algorithm, pair.graphs[side], run);
    trial.finding = recorder.finding();
    if (!trial.finding) trial.error = result.status();
    if (trial.finding || !result.ok()) {
      trial.side = side;
      return false;
    }
    runs[side] = std::move(recorder.transcript());
    report.keeps_time_by_component |=
        runs[side].first_untimed_round != kUntimed;
    for (const uint32_t phase : runs[side].sending_phases)
      report.sending_phases.insert(runs[side].phases[phase]);
    report.messages += runs[side].messages;
  }
  report.only_stable |= EndsBeforeOutputsAreSure(runs, pair.distances);
  std::set<std::string> timed;
  trial.finding = Compare(runs, pair.distances, pair.connected, timed);
  if (Differs(pair)) report.timed_phases.merge(timed);
  return !trial.finding;
}

}  // namespace

Report Audit(const Algorithm& algorithm, const AuditOptions& options) {
  RunOptions promised = options.run;
  PromiseInputs(algorithm, promised);
  Require(CheckOptions(algorithm, promised));
  const PairLimits limits = LimitsOf(algorithm, options);
  Report report;
  const auto passes = [&](GraphPair pair, uint64_t index) {
    PairTrial trial = {.pair = std::move(pair)};
    SupplyInputs(algorithm, options.run.seed, index, trial.pair);
    trial.run = OptionsFor(trial.pair, options.run, index);
    if (Examine(algorithm, trial, report)) return true;
    if (index == 0 && trial.finding && !trial.side) {
      trial.finding->cause = Cause::kUnrepeatable;
    }
    report.failed = std::move(trial);
    return false;
  };
  for (uint64_t index = 0; index < options.pairs; ++index) {
    if (options.on_pair) options.on_pair(index);
    if (!passes(MakePair(limits, options.run.seed, index), index))
      return report;
  }
  if (!report.keeps_time_by_component || limits.most_degree < 2) return report;
  while (report.connected_pairs < CeilDiv(options.pairs, 2)) {
    const uint64_t index = options.pairs + report.connected_pairs++;
    if (!passes(MakeConnectedPair(limits, options.run.seed, index), index))
      break;
  }
  return report;
}

}  // namespace lockstep::audit
