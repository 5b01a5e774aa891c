#include <algorithm>
#include <optional>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/graph_input.h>
#include <lockstep/bench/cli/options/parameters.h>
#include <lockstep/bench/cli/options/paths.h>
#include <lockstep/bench/cli/options/run_options.h>
#include <lockstep/bench/cli/records/results_log.h>
#include <lockstep/bench/cli/sweeps/plan.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/cli/terminal/display.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/stopwatch.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::cli {
namespace {

Syntax SweepSyntax(Words /*words*/) {
  Syntax syntax = PlanSyntax();
  syntax.options.insert(
      syntax.options.begin(),
      {OutputOption("append a record for each run that is not there yet"),
       {"--file", "FILE", "a definition: more options, one a line"},
       {"--shard", "I/N", "do one of N parts; I from 0 to N-1, or 1 to N"},
       {"--retry-failed", "", "run again what has a record of failure"},
       {"--dry-run", "", "only list the runs"}});
  AddAllParameterOptions(syntax);
  syntax.footer =
      "The algorithms' parameters (-k, --beta, ...), --seed, --threads,\n"
      "--bandwidth, --ids and the --known options take lists such as 1,4..6.\n"
      "A parameter applies to the algorithms that have it.\n\n"
      "Example: lockstep sweep --algorithm luby,power-mis --graph grid:99x99 "
      "-k 1..3 -o runs.jsonl";
  return syntax;
}

// Shards take turns, so that each gets a like share of the large graphs.
void KeepShard(const std::string& text, std::vector<Job>& jobs) {
  const size_t slash = std::min(text.find('/'), text.size());
  const auto index = ParseWholeNumber(text.substr(0, slash));
  const auto count =
      ParseWholeNumber(text.substr(std::min(slash + 1, text.size())));
  if (!index || count.value_or(0) == 0 || *index > *count) {
    FailInput("--shard must be I/N with I from 0 to N, not " + Quoted(text));
  }
  std::vector<Job> kept;
  for (size_t i = 0; i < jobs.size(); ++i) {
    if (i % *count == *index % *count) kept.push_back(std::move(jobs[i]));
  }
  jobs = std::move(kept);
}

// Runs jobs, and keeps the graph of the last one.
class JobRunner {
 public:
  explicit JobRunner(Progress& progress) : progress_(progress) {}

  Record Run(const Job& job) {
    const Invocation& invocation = job.invocation;
    const Algorithm& algorithm =
        *Require(FindAlgorithm(invocation.Text("ALGORITHM")));
    const GraphInput input(invocation);
    RunOptions options = ReadRunOptions(invocation, algorithm, PlanSyntax());
    options.threads = input.threads();
    Record record = StartRecord(invocation, algorithm, options);
    record.job = job.key;
    const absl::Status status = Guarded([&] {
      const LoadedGraph& loaded = Load(input);
      record.load_seconds = load_seconds_;
      TakeInputs(input.source(), loaded, options, record, &cache_);
      input.LimitMemory();
      ResetPeakResidentBytes();
      progress_.Follow(algorithm.name, options.supervision);
      record.run = Require(RunAlgorithm(algorithm, loaded.graph, options));
      record.peak_memory_bytes = PeakResidentBytes();
      record.finished = true;
      return absl::OkStatus();
    });
    if (!status.ok()) record.run.failure = std::string(status.message());
    return record;
  }

 private:
  const LoadedGraph& Load(const GraphInput& input) {
    if (key_ != input.key()) {
      key_ = input.key();
      cache_ = {};
      loaded_ = LoadedGraph();  // Frees the last one first.
      const Stopwatch stopwatch;
      loaded_ = Guarded([&]() -> absl::StatusOr<LoadedGraph> {
        return input.Load(progress_);
      });
      load_seconds_ = stopwatch.seconds();
    }
    Require(loaded_.status());
    return *loaded_;
  }

  Progress& progress_;
  std::string key_;
  absl::StatusOr<LoadedGraph> loaded_;
  double load_seconds_ = 0;
  InputCache cache_;
};

std::string Outcome(const Record& record) {
  if (!record.run.failure.empty()) {
    return "FAILED: " + Printable(record.run.failure);
  }
  return Counted(record.run.costs.rounds, "round") + " in " +
         Duration(record.run.run_seconds);
}

Exit Sweep(const Invocation& invocation) {
  std::vector<Job> jobs = PlanSweep(invocation);
  if (const auto shard = invocation.Find("--shard")) KeepShard(*shard, jobs);
  if (invocation.Flag("--dry-run")) {
    for (const Job& job : jobs) Print(job.key + '\n');
    return Exit::kSuccess;
  }
  if (!invocation.Find("-o")) FailInput("-o is required, or else --dry-run");
  CheckPaths(invocation, {"--file"}, {"-o"});
  ResultsLog log(invocation.Text("-o"));

  const size_t planned = jobs.size();
  const bool retry = invocation.Flag("--retry-failed");
  uint64_t failed = 0;
  std::erase_if(jobs, [&](const Job& job) {
    const auto outcome = log.outcomes().find(job.key);
    if (outcome == log.outcomes().end()) return false;
    if (!outcome->second && !retry) ++failed;
    return outcome->second || !retry;
  });

  Progress progress;
  JobRunner runner(progress);
  size_t done = planned - jobs.size();
  for (const Job& job : jobs) {
    const Record record = runner.Run(job);
    log.Append(RecordLine(record));
    if (!record.run.failure.empty()) ++failed;
    Tell(absl::StrCat("[", ++done, "/", planned, "] ", job.key, ": ",
                      Outcome(record), "\n"));
  }
  progress.Stop();
  Tell(absl::StrCat(Counted(planned, "run"), ": ", Grouped(jobs.size()),
                    " done now, ", Grouped(planned - jobs.size()),
                    " already recorded, ", Grouped(failed), " failed\n"));
  return failed == 0 ? Exit::kSuccess : Exit::kWrong;
}

}  // namespace

const Command kSweepCommand = {
    "sweep", "run lists of algorithms, graphs, parameters and seeds",
    SweepSyntax, Sweep};

}  // namespace lockstep::cli
