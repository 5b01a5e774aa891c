#include <algorithm>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include <absl/strings/str_format.h>
#include <benchmark/benchmark.h>

#include <lockstep/bench/experiment/inputs.h>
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

  // The ratio of the median times, if both cases ran.
  void PrintRatio(const Comparison& comparison) {
    const auto subject = Median(comparison.subject);
    const auto reference = Median(comparison.reference);
    if (!subject || !reference) return;
    const double ratio = *subject / *reference;
    std::cerr << absl::StrFormat("%8.2f = %9.1f ms / %7.1f ms  %s against %s",
                                 ratio, 1000 * *subject, 1000 * *reference,
                                 comparison.subject.name(),
                                 comparison.reference.contender.name);
    std::cerr << " in " << FormatBytes(peak_bytes_[comparison.subject.name()]);
    std::cerr << '\n';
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
    flags.rest.insert(flags.rest.begin() + 1, "--benchmark_min_time=0.1");
  }
  std::vector<char*> words;
  for (std::string& word : flags.rest) words.push_back(word.data());
  int count = static_cast<int>(words.size());
  benchmark::Initialize(&count, words.data(), PrintHelp);
  if (benchmark::ReportUnrecognizedArguments(count, words.data())) return 2;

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
  for (const Comparison& comparison : comparisons) {
    session.PrintRatio(comparison);
  }
  return session.exit_status();
}

}  // namespace

int Main(int argc, char** argv, const std::vector<Comparison>& comparisons) {
  SetSpelling(AsFlag);
  try {
    int status = 0;
    WithThreads(ProgramThreads(), [&] {
      status = RunSuite(ReadFlags({argv, argv + argc}), comparisons);
    });
    return status;
  } catch (const Failure& failure) {
    std::cerr << argv[0] << ": " << Printable(failure.what()) << '\n';
    return absl::IsResourceExhausted(failure.status()) ? 3 : 2;
  }
}

}  // namespace lockstep::suite
