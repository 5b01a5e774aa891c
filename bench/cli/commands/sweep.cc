#include <algorithm>
#include <optional>
#include <set>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/parameters.h>
#include <lockstep/bench/cli/sweeps/attempt.h>
#include <lockstep/bench/cli/sweeps/definition.h>
#include <lockstep/bench/cli/sweeps/supervisor.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/experiment/files/extensions.h>
#include <lockstep/bench/experiment/files/paths.h>
#include <lockstep/bench/experiment/records/context.h>
#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/bench/experiment/sweeps/input_check.h>
#include <lockstep/bench/experiment/sweeps/plan.h>
#include <lockstep/bench/experiment/sweeps/results_log.h>
#include <lockstep/bench/experiment/sweeps/shards.h>
#include <lockstep/bench/experiment/system/callgrind.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/generators.h>

namespace lockstep::cli {
namespace {

using experiment::Grouped;
using experiment::ResultsLog;

Syntax SweepSyntax(Words /*words*/) {
  Syntax syntax = PlanSyntax();
  syntax.options.insert(
      syntax.options.begin(),
      {OutputOption("append a record for each run that is not there yet"),
       {"--file", "FILE", "a definition: more options, one a line"},
       {"--shard", "I/N", "do one of N parts; I from 0 to N-1, or 1 to N"},
       {"--retry-failed", "", "run again what has a record of failure"},
       {"--dry-run", "", "only check the inputs' names, and list the runs"}});
  AddAllParameterOptions(syntax);
  syntax.footer =
      "The algorithms' parameters (-k, --beta, ...), --seed, --threads,\n"
      "--bandwidth, --ids and the --known options take lists such as 1,4..6,\n"
      "and so do the numbers of a generator. With seed=run, it draws a new "
      "graph\n"
      "for each seed. "
      "A parameter applies to the algorithms that have it.\n\n"
      "Example: lockstep sweep --algorithm luby,power-mis --graph grid:99x99 "
      "-k 1..3 -o runs.jsonl";
  return syntax;
}

// Decides which of the records that a sweep finds still stand.
class Resumption {
 public:
  Resumption(const ResultsLog& log, Supervisor& supervisor, bool retry_failed)
      : log_(log), supervisor_(supervisor), retry_failed_(retry_failed) {}

  // Null if the job is to be run.
  const Record* StandingRecord(const Job& job) {
    const Record* recorded = log_.Find(job.key);
    if (recorded == nullptr || (retry_failed_ && !recorded->error.empty()) ||
        HasChanged(job, *recorded)) {
      return nullptr;
    }
    if (recorded->context.commit != experiment::RecordedCommit()) {
      WarnOnce(absl::StrCat("records of commit ", recorded->context.commit,
                            " count as done, but this is ",
                            experiment::RecordedCommit(),
                            "; give each commit a file of its own"));
    }
    return recorded;
  }

 private:
  bool HasChanged(const Job& job, const Record& recorded) {
    const experiment::Request request = job.request();
    const std::string& graph = request.source;
    const bool generated =
        IsGeneratorSpec(graph) && experiment::IsNoFile(graph);
    if (!request.family.empty() && recorded.finished &&
        FindFigure(recorded.graph, "family") != Value(request.family)) {
      WarnOnce("the family of " + Quoted(graph) +
               " has changed, so its runs are done again");
      return true;
    }
    if (!recorded.GraphCount("nodes") ||
        (generated && InputPaths(request).size() == 1))
      return false;

    const Record& now = supervisor_.Inspect(job);
    if (const auto input = ChangedInput(recorded, now)) {
      const auto& path = *input == "subset"      ? request.subset
                         : *input == "input"     ? request.input
                         : *input == "numbering" ? request.ids
                                                 : std::nullopt;
      WarnOnce("the " + *input + " " + Quoted(path.value_or(graph)) +
               " has changed, so its runs are done again");
      return true;
    }
    if (!now.error.empty()) {
      WarnOnce("the records of " + Quoted(graph) +
               " count as done, but cannot be checked: " + now.error);
    }
    return false;
  }

  void WarnOnce(const std::string& warning) {
    if (warned_.insert(warning).second) Warn(warning);
  }

  const ResultsLog& log_;
  Supervisor& supervisor_;
  bool retry_failed_;
  std::set<std::string> warned_;
};

// One kill may have had another cause, such as a job that was pre-empted.
JobResult RunUnlessFatal(const Job& job, const Attempt& attempt,
                         Supervisor& supervisor) {
  if (attempt.deaths() >= 2) {
    return FailedJob(job,
                     "the sweep was killed twice during this run, perhaps for "
                     "lack of memory");
  }
  if (attempt.deaths() == 1) {
    Warn("the last sweep was killed during " + job.key +
         ", which gets one more try");
  }
  return supervisor.Run(job);
}

std::string Ending(const Record& run) {
  if (!run.error.empty()) return "FAILED: " + Printable(run.error);
  return experiment::Counted(run.costs.rounds, "round") + " in " +
         experiment::Duration(run.seconds);
}

Exit Sweep(const Invocation& invocation) {
  std::vector<Job> jobs = PlanSweep(invocation);
  const std::vector<std::string> problems = InputProblems(jobs);
  if (const auto shard = invocation.Find("--shard")) KeepShard(*shard, jobs);
  if (invocation.Flag("--dry-run")) {
    if (!problems.empty()) FailInput(absl::StrJoin(problems, "; and "));
    for (const Job& job : jobs) Print(job.key + '\n');
    return Exit::kSuccess;
  }
  const std::string path = invocation.Text("-o");
  if (path.empty()) FailInput("-o is required, or else --dry-run");
  CheckPaths(invocation.Paths({"--file"}), invocation.Paths({"-o"}));
  if (std::ranges::any_of(
          jobs, [](const Job& job) { return job.request().instructions; }))
    experiment::RequireCallgrind();
  WarnOfEach(experiment::CheckExtension({"-o", path}, "JSON"));
  ResultsLog log(path, Warn);
  WarnOfEach(problems);

  Supervisor supervisor(jobs);
  Resumption resumption(log, supervisor, invocation.Flag("--retry-failed"));
  uint64_t done = 0;
  uint64_t recorded = 0;
  uint64_t failed = 0;
  uint64_t failed_before = 0;
  for (const Job& job : jobs) {
    if (const Record* run = resumption.StandingRecord(job)) {
      ++recorded;
      if (!run->error.empty()) ++failed_before;
      continue;
    }
    const Attempt attempt(path, job.key);
    const JobResult result = RunUnlessFatal(job, attempt, supervisor);
    log.Append(result.line);
    ++done;
    if (!result.run.error.empty()) ++failed;
    Tell(absl::StrCat("[", recorded + done, "/", jobs.size(), "] ", job.key,
                      ": ", Ending(result.run), "\n"));
  }
  failed += failed_before;
  const std::string advice =
      failed_before == 0 ? ""
                         : "; --retry-failed repeats the " +
                               Grouped(failed_before) + " that failed before";
  Tell(absl::StrCat(experiment::Counted(jobs.size(), "run"), ": ",
                    Grouped(done), " done now, ", Grouped(recorded),
                    " already recorded, ", Grouped(failed), " failed", advice,
                    "\n"));
  return failed == 0 ? Exit::kSuccess : Exit::kWrong;
}

}  // namespace

const Command kSweepCommand = {
    "sweep", "run lists of algorithms, graphs, parameters and seeds",
    SweepSyntax, Sweep};

}  // namespace lockstep::cli
