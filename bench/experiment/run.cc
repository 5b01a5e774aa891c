#include <algorithm>
#include <utility>

#include <lockstep/bench/experiment/files/run_files.h>
#include <lockstep/bench/experiment/limits.h>
#include <lockstep/bench/experiment/records/observed.h>
#include <lockstep/bench/experiment/request/fingerprints.h>
#include <lockstep/bench/experiment/request/options.h>
#include <lockstep/bench/experiment/run.h>
#include <lockstep/bench/experiment/system/callgrind.h>
#include <lockstep/bench/experiment/system/processor_time.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/stopwatch.h>

namespace lockstep::experiment {
namespace {

// Before a run, `known` is null, and so is each default that needs the graph.
Figures RecordedOptions(const Request& request, const Knowledge* known) {
  const RunOptions& run = request.run;
  const auto given = [](const auto& optional) {
    return optional ? Value(*optional) : Value();
  };
  Figures options = {
      {"bandwidth", run.bandwidth == kUnlimited ? Value("unlimited")
                    : known != nullptr          ? Value(known->bandwidth)
                                                : given(run.bandwidth)},
      {"ids", request.ids.value_or(IdOrderName(run.id_order))},
      {"known_n", known != nullptr ? known->nodes : given(run.known_nodes)},
      {"known_degree",
       known != nullptr ? known->max_degree : given(run.known_degree)},
      {"subset", given(request.subset)}};
  for (const OptionInfo* option : OptionsFor(kForGraph | kForRun)) {
    if (option->recorded == nullptr) continue;
    const Value value = option->recorded(request);
    if (value != Value())
      options.push_back({option->field(), value, option->real});
  }
  return options;
}

// One call of Run or Inspect. Each step throws a Failure.
class Runner {
 public:
  Runner(Request& request, const Caller& caller, Outcome& outcome)
      : request_(request),
        options_(request.run),
        caller_(caller),
        cache_(caller.cache != nullptr ? *caller.cache : own_cache_),
        record_(outcome.record),
        output_(outcome.output) {}

  const HeldGraph& TakeInputs() {
    if (request_.held == nullptr) caller_.on_stage(Stage::kLoading);
    const HeldGraph& held = request_.held != nullptr
                                ? *request_.held
                                : cache_.GraphOf(request_, caller_.on_warning);
    if (Wants(Detail::kSummary)) record_.graph = held.Describe();
    if (!request_.family.empty())
      record_.graph.push_back({"family", request_.family});
    record_.warnings = held.loaded.warnings;
    Identify("graph", [&] { return held.fingerprint(); });

    const Stopwatch stopwatch;
    WithinLimits(request_, [&] { TakeValues(held.loaded); });
    record_.load_seconds = held.load_seconds + stopwatch.seconds();
    return held;
  }

  void Run() {
    CheckFiles();
    RunFiles files(request_.files, *request_.algorithm,
                   request_.conditions.per_node);
    std::ranges::for_each(files.misnamed(), caller_.on_warning);
    const HeldGraph& held = TakeInputs();
    WithinLimits(request_, [&] {
      if (files.draws()) caller_.on_stage(Stage::kPlacing);
      files.Follow(held, options_);
      caller_.on_stage(Stage::kRunning);
      auto [result, observed] = Measure(held.loaded.graph);
      caller_.on_stage(Stage::kWriting);
      for (const std::string& warning :
           files.Finish(held, options_, result, observed.node_costs))
        Warn(warning);
      Keep(std::move(result), held.loaded.graph);
      Keep(observed);
    });
    if (!caller_.in_host && Wants(Detail::kSummary))
      record_.peak_memory_bytes = PeakResidentBytes();
  }

 private:
  bool Wants(Detail detail) const { return caller_.detail >= detail; }

  void Warn(const std::string& warning) {
    record_.warnings.push_back(warning);
    caller_.on_warning(warning);
  }

  void Identify(std::string_view input,
                absl::FunctionRef<std::string()> fingerprint) {
    if (!Wants(Detail::kRecord)) return;
    for (Figure& figure : record_.fingerprints) {
      if (figure.name == input) figure.value = fingerprint();
    }
  }

  void CheckFiles() const {
    const std::vector<NamedPath> outputs = Listed(request_.files);
    std::vector<NamedPath> inputs;
    if (request_.held == nullptr || !outputs.empty()) {
      inputs.push_back(
          {"the graph",
           request_.held != nullptr ? request_.held->source : request_.source,
           /*must_exist=*/false});
    }
    // A cache may have read a file that is gone by now.
    const bool must_exist = caller_.cache == nullptr;
    if (request_.subset && !options_.subset)
      inputs.push_back({Spell("subset"), *request_.subset, must_exist});
    if (request_.input && !options_.inputs)
      inputs.push_back({Spell("input"), *request_.input, must_exist});
    if (request_.ids && options_.ids.empty())
      inputs.push_back({Spell("ids"), *request_.ids, must_exist});
    CheckPaths(inputs, outputs);
  }

  void TakeValues(const LoadedGraph& loaded) {
    if (!request_.reading.weights.empty() && loaded.weights) {
      options_.weights = *loaded.weights;
      Identify("weights", [&] { return Fingerprint(*loaded.weights); });
    }
    if (request_.input && !options_.inputs) {
      options_.inputs = cache_.TableOf(*request_.input, loaded.graph,
                                       request_.algorithm->inputs,
                                       record_.warnings, caller_.on_warning);
    }
    Identify("input", [&] { return Fingerprint(options_.inputs.value()); });
    if (request_.ids) TakeIds(*request_.ids, loaded.graph);
    if (options_.subset && options_.subset->Empty()) {
      Warn("the subset is empty");
    } else if (request_.subset && !options_.subset) {
      options_.subset = cache_.SubsetOf(*request_.subset, loaded.graph,
                                        record_.warnings, caller_.on_warning);
    }
    if (options_.subset)
      Identify("subset", [&] { return Fingerprint(*options_.subset); });
  }

  void TakeIds(const std::string& path, const Graph& graph) {
    if (options_.ids.empty() && graph.nodes() != 0) {
      const InputColumn id = {.name = "identifier", .most = Column::kNone - 1};
      const auto table = cache_.TableOf(path, graph, {&id, 1}, record_.warnings,
                                        caller_.on_warning);
      for (const uint64_t each : std::get<std::vector<uint64_t>>(table[0]))
        options_.ids.push_back(static_cast<NodeId>(each));
    }
    Identify("ids", [&] {
      return Fingerprint(std::vector<InputValues>{
          std::vector<uint64_t>(options_.ids.begin(), options_.ids.end())});
    });
  }

  ObservedRun Measure(const Graph& graph) {
    // A host may make a great many calls on tiny graphs.
    const bool with_waiting = !caller_.in_host || !IsTiny(graph);
    std::optional<ProcessorTime> start;
    const auto stop_clock = [&] {
      StopCountedPart();
      if (!start) return;
      const ProcessorTime spent =
          ProcessorTime::SoFar(with_waiting).Since(*start);
      record_.cpu_seconds = spent.running;
      record_.waiting_seconds = spent.waiting;
      start.reset();
    };
    options_.supervision.on_verify = [&,
                                      also = options_.supervision.on_verify] {
      stop_clock();
      if (also) also();
      caller_.on_stage(Stage::kVerifying);
    };
    if (!caller_.in_host) SettleMemoryLimit();
    const AllocationPeak allocated;
    if (Wants(Detail::kRecord)) start = ProcessorTime::SoFar(with_waiting);
    std::optional<TimeLimit> limit;
    if (request_.time_limit > 0)
      limit.emplace(request_.time_limit, options_.supervision);
    StartCountedPart();
    Conditions conditions = request_.conditions;
    conditions.per_node |= !request_.files.node_costs.empty();
    auto finished = RunUnder(conditions, *request_.algorithm, graph, options_);
    stop_clock();
    if (absl::IsCancelled(finished.status()) && limit && limit->expired())
      FailLimit("time-limit", TooSlow(request_.time_limit));
    ObservedRun result = Require(std::move(finished));
    if (request_.shown_parameters)
      result.run.parameters = *request_.shown_parameters;
    record_.peak_memory_bytes = allocated.bytes() +
                                graph.offsets().size_bytes() +
                                graph.targets().size_bytes();
    if (request_.algorithm->verify == nullptr && options_.verify) {
      Warn(request_.algorithm->name +
           " has no verifier, so its output is not verified");
    }
    return result;
  }

  void Keep(RunResult result, const Graph& graph) {
    if (Wants(Detail::kSummary))
      record_.options = RecordedOptions(request_, &result.knowledge);
    record_.parameters = std::move(result.parameters);
    record_.threads = result.threads;
    record_.finished = true;
    record_.costs = result.costs;
    record_.phases = std::move(result.phases);
    record_.rounds_bound = result.rounds_bound;
    record_.guarantee = std::move(result.guarantee);
    record_.result = std::move(result.result);
    record_.verified = result.verified;
    record_.error = std::move(result.failure);
    record_.seconds = result.run_seconds;
    record_.verify_seconds = result.verify_seconds;
    if (const auto& load = result.edge_load) {
      record_.heaviest_edge_bits = load->bits;
      record_.phase_edge_bits = load->phase_bits;
      if (load->ends) {
        record_.heaviest_edge = {graph.labels().Text(load->ends->first),
                                 graph.labels().Text(load->ends->second)};
      }
    }
    output_ = std::move(result.output);
  }

  void Keep(const Observations& observed) {
    const Conditions& conditions = request_.conditions;
    if (conditions.per_node && observed.node_costs) {
      record_.per_node = NodeStatistics(*observed.node_costs);
      record_.halving_rounds = HalvingRounds(*observed.node_costs);
    }
    if (!observed.faults) return;
    const FaultCounts& counts = *observed.faults;
    record_.faults = {{"lost", counts.lost},
                      {"crashed", counts.crashed},
                      {"flipped", counts.flipped}};
    if (!record_.error.empty())
      record_.result.push_back(
          {"first_violation", std::exchange(record_.error, "")});
    if (observed.gave_up) {
      record_.result.push_back({"gave_up", true});
      Warn("the run did not end within its " + Spell("patience") +
           ", and has no output");
    }
    if (conditions.noise > 0 && counts.listened == 0)
      Warn(Spell("noise") +
           " had no effect, since no node listened for a beep");
  }

  const Request& request_;
  RunOptions& options_;
  const Caller& caller_;
  InputCache own_cache_;
  InputCache& cache_;
  Record& record_;
  Output& output_;
};

Outcome Attempt(Request& request, const Caller& caller,
                absl::FunctionRef<void(Runner&)> steps) {
  Outcome outcome;
  outcome.status = Guarded([&] {
    if (caller.detail != Detail::kCounts) outcome.record = StartRecord(request);
    Runner runner(request, caller, outcome);
    steps(runner);
    return absl::OkStatus();
  });
  if (!outcome.status.ok())
    outcome.record.error = std::string(outcome.status.message());
  if (caller.detail == Detail::kRecord) outcome.record.context = Context::Now();
  return outcome;
}

}  // namespace

Outcome Run(Request request, const Caller& caller) {
  return Attempt(request, caller, [](Runner& runner) { runner.Run(); });
}

Outcome Inspect(Request request, const Caller& caller) {
  return Attempt(request, caller, [](Runner& runner) { runner.TakeInputs(); });
}

Record StartRecord(const Request& request) {
  const Algorithm& algorithm = *request.algorithm;
  Record record = {
      .algorithm = algorithm.name,
      .parameters = Arguments(algorithm.name, algorithm.parameters,
                              request.run.arguments, nullptr)
                        .values(),
      .seed = request.run.seed,
      .threads = request.run.threads != 0 ? request.run.threads : ThreadCount(),
      .options = RecordedOptions(request, nullptr),
      .graph = {{"source", request.source}},
      .fingerprints = {{"graph"}, {"subset"}}};
  if (request.ids) record.fingerprints.push_back({"ids"});
  if (request.input) record.fingerprints.push_back({"input"});
  if (!request.reading.weights.empty())
    record.fingerprints.push_back({"weights"});
  return record;
}

}  // namespace lockstep::experiment
