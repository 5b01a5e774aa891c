#include <algorithm>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include <absl/strings/str_format.h>
#include <benchmark/benchmark.h>

#include <lockstep/bench/suite/cases.h>
#include <lockstep/bench/suite/suite.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/io/load.h>

namespace lockstep::suite {
namespace {

class Session {
 public:
  void Register(const Case& entry) {
    if (!seconds_.try_emplace(entry.name()).second) return;
    benchmark::RegisterBenchmark(
        entry.name().c_str(),
        [this, entry](benchmark::State& state) { Run(entry, state); })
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
    if (comparison.target) {
      std::cerr << absl::StrFormat(
          " (target %g%s)", *comparison.target,
          ratio > *comparison.target ? ", MISSED" : "");
    }
    std::cerr << '\n';
  }

  bool failed() const { return failed_; }

 private:
  void Run(const Case& entry, benchmark::State& state) {
    const absl::Status status = Guarded([&] {
      const Graph& graph = Load(entry.graph);
      WithThreads(entry.threads, [&] { Measure(entry, graph, state); });
      return absl::OkStatus();
    });
    if (status.ok()) return;
    failed_ = true;
    state.SkipWithError(std::string(status.message()).c_str());
  }

  void Measure(const Case& entry, const Graph& graph, benchmark::State& state) {
    const Trial trial = entry.contender.prepare(graph);
    std::vector<double>& seconds = seconds_[entry.name()];
    const uint64_t resident = ResetPeakResidentBytes();
    while (state.KeepRunning()) {
      // Runs are reproducible, so to verify one is to verify them all.
      const Sample sample = trial(/*verify=*/seconds.empty());
      state.SetIterationTime(sample.seconds);
      seconds.push_back(sample.seconds);
      for (const auto& [name, value] : sample.counters)
        state.counters[name] = value;
    }
    // What this run took, with its graph but without the other graphs.
    const uint64_t bytes = PeakResidentBytes() - resident +
                           graph.offsets().size_bytes() +
                           graph.targets().size_bytes();
    state.counters["peak_memory_bytes"] = static_cast<double>(bytes);
    peak_bytes_[entry.name()] = bytes;
  }

  const Graph& Load(const std::string& source) {
    if (!graphs_.contains(source)) {
      graphs_[source] = Require(LoadGraph(source, {})).graph;
    }
    return graphs_[source];
  }

  std::optional<double> Median(const Case& entry) {
    std::vector<double>& seconds = seconds_[entry.name()];
    if (seconds.empty()) return std::nullopt;
    std::sort(seconds.begin(), seconds.end());
    return seconds[seconds.size() / 2];
  }

  std::map<std::string, Graph> graphs_;
  std::map<std::string, std::vector<double>> seconds_;
  std::map<std::string, uint64_t> peak_bytes_;
  bool failed_ = false;
};

}  // namespace

int Main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  Session session;
  const auto comparisons = Comparisons();
  for (const Comparison& comparison : comparisons) {
    session.Register(comparison.subject);
    session.Register(comparison.reference);
  }
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  for (const Comparison& comparison : comparisons)
    session.PrintRatio(comparison);
  return session.failed() ? 1 : 0;
}

}  // namespace lockstep::suite
