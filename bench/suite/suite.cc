#include <algorithm>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include <absl/strings/str_format.h>
#include <benchmark/benchmark.h>

#include <lockstep/bench/experiment/inputs.h>
#include <lockstep/bench/experiment/records/context.h>
#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/bench/suite/plugins.h>
#include <lockstep/bench/suite/suite.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/base/thread_limits.h>

namespace lockstep::suite {
namespace {

class Session {
 public:
  void Register(const Case& entry) {
    if (!seconds_.try_emplace(entry.name()).second) return;
    benchmark::RegisterBenchmark(
        Printable(entry.name()).c_str(),
        [this, entry](benchmark::State& state) { Run(entry, state); })
        ->MeasureProcessCPUTime()
        ->UseManualTime()
        ->Unit(benchmark::kMillisecond);
  }

  // The median times and their ratio, for each comparison whose cases both ran.
  std::string RatioTable(const std::vector<Comparison>& comparisons) {
    experiment::Rows rows = {{"graph", "ours", "against", "threads", "our ms",
                              "their ms", "ratio", "our memory"}};
    for (const auto& [subject, reference] : comparisons) {
      const auto ours = Median(subject);
      const auto theirs = Median(reference);
      if (!ours || !theirs) continue;
      const double ratio = *ours / *theirs;
      rows.push_back(
          {subject.graph, subject.contender.name, reference.contender.name,
           absl::StrFormat("%d and %d", subject.threads, reference.threads),
           absl::StrFormat("%.1f", 1000 * *ours),
           absl::StrFormat("%.1f", 1000 * *theirs),
           absl::StrFormat("%.2f", ratio),
           FormatBytes(peak_bytes_[subject.name()])});
    }
    return rows.size() > 1
               ? '\n' + Table(rows, experiment::Layout{.first_number = 3})
               : "";
  }

  // A wrong answer outweighs a limit.
  int exit_status() const { return wrong_ ? 1 : limited_ ? 3 : 0; }

  const experiment::HeldGraph& Load(const std::string& source) {
    if (!graphs_.contains(source)) {
      graphs_[source] = experiment::Load({.source = source});
      for (const std::string& warning : graphs_[source].loaded.warnings) {
        std::cerr << "warning: " << Printable(warning) << '\n';
      }
    }
    return graphs_[source];
  }

 private:
  void Run(const Case& entry, benchmark::State& state) {
    const absl::Status status = Guarded([&] {
      const experiment::HeldGraph& graph = Load(entry.graph);
      WithThreads(entry.threads, [&] { Measure(entry, graph, state); });
      return absl::OkStatus();
    });
    if (status.ok()) return;
    (absl::IsResourceExhausted(status) ? limited_ : wrong_) = true;
    state.SkipWithError(std::string(status.message()).c_str());
  }

  void Measure(const Case& entry, const experiment::HeldGraph& held,
               benchmark::State& state) {
    const Graph& graph = held.loaded.graph;
    const Trial trial = entry.contender.prepare(held);
    std::vector<double>& seconds = seconds_[entry.name()];
    const uint64_t resident = ResetPeakResidentBytes();
    while (state.KeepRunning()) {
      // Runs are reproducible, so to verify one is to verify them all.
      const bool verify = seconds.empty();
      const Sample sample =
          trial(verify ? StopClock([&] { state.PauseTiming(); }) : nullptr);
      if (verify) state.ResumeTiming();
      state.SetIterationTime(sample.seconds);
      seconds.push_back(sample.seconds);
      for (const auto& [name, value] : sample.counters)
        state.counters[name] = value;
    }
    if (state.counters.contains("messages")) {
      state.counters["messages_per_second"] = {
          state.counters["messages"],
          benchmark::Counter::kIsIterationInvariantRate};
    }
    // What this run took, with its graph but without the other graphs.
    const uint64_t bytes = PeakResidentBytes() - resident +
                           graph.offsets().size_bytes() +
                           graph.targets().size_bytes();
    state.counters["peak_memory_bytes"] = static_cast<double>(bytes);
    peak_bytes_[entry.name()] = bytes;
  }

  std::optional<double> Median(const Case& entry) {
    std::vector<double>& seconds = seconds_[entry.name()];
    if (seconds.empty()) return std::nullopt;
    std::sort(seconds.begin(), seconds.end());
    return seconds[seconds.size() / 2];
  }

  std::map<std::string, experiment::HeldGraph> graphs_;
  std::map<std::string, std::vector<double>> seconds_;
  std::map<std::string, uint64_t> peak_bytes_;
  bool wrong_ = false;
  bool limited_ = false;
};

void PrintHelp() {
  std::cout << kFlagsHelp << std::flush;
  benchmark::PrintDefaultHelp();
}

int RunSuite(Flags flags, std::vector<Comparison> comparisons) {
  // A later flag overrides an earlier one.
  if (flags.quick) {
    flags.rest.insert(flags.rest.begin() + 1, LeastTimeFlag("0.1"));
  }
  std::vector<char*> words;
  for (std::string& word : flags.rest) words.push_back(word.data());
  int count = static_cast<int>(words.size());
  benchmark::Initialize(&count, words.data(), PrintHelp);
  if (benchmark::ReportUnrecognizedArguments(count, words.data())) return 2;

  benchmark::AddCustomContext("commit", experiment::RecordedCommit());
  Session session;
  for (const std::string& graph : flags.graphs) session.Load(graph);
  if (!flags.ratios) {
    for (const Case& entry : PluginCases(flags)) session.Register(entry);
  }
  if (flags.quick || !flags.graphs.empty() || !flags.threads.empty()) {
    comparisons.clear();
  }
  for (const Comparison& comparison : comparisons) {
    session.Register(comparison.subject);
    session.Register(comparison.reference);
  }
  if (benchmark::RunSpecifiedBenchmarks() == 0) return 2;
  benchmark::Shutdown();
  std::cerr << session.RatioTable(comparisons);
  return session.exit_status();
}

}  // namespace

int Main(int argc, char** argv, const std::vector<Comparison>& comparisons,
         const std::vector<Comparison>& chosen) {
  SetSpelling(AsFlag);
  try {
    int status = 0;
    WithThreads(ProgramThreads(), [&] {
      const Flags flags = ReadFlags({argv, argv + argc});
      status = RunSuite(flags, flags.chosen ? chosen : comparisons);
    });
    return status;
  } catch (const Failure& failure) {
    std::cerr << argv[0] << ": " << Printable(failure.what()) << '\n';
    return absl::IsResourceExhausted(failure.status()) ? 3 : 2;
  }
}

}  // namespace lockstep::suite
