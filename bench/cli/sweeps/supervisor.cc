#include <memory>

#include <lockstep/bench/cli/sweeps/instructions.h>
#include <lockstep/bench/cli/sweeps/supervisor.h>
#include <lockstep/bench/cli/terminal/progress.h>
#include <lockstep/bench/experiment/limits.h>
#include <lockstep/bench/experiment/run.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::cli {
namespace {

// A request is one of these, and the job's position.
constexpr char kInspect = 'i';
constexpr char kRun = 'r';

// An answer is one of these, and the record. After the system has refused a
// thread, oneTBB does not recover, and the threads that did start keep their
// stacks, so the worker must be replaced.
constexpr char kFit = 'f';
constexpr char kSpent = 's';

// A record needs either counts or an error.
constexpr const char* kOnlyInspected = "only inspected";

JobResult ReadBack(std::string line) {
  Record run = experiment::ParseResults(line, "a new record").runs.at(0);
  return {std::move(line), std::move(run)};
}

std::string Answer(char verb, const Job& job, experiment::InputCache& cache) {
  Progress progress;
  experiment::Request request = job.request();
  experiment::Caller caller = progress.Follow(request);
  caller.cache = &cache;
  caller.on_stage = [show = caller.on_stage](experiment::Stage stage) {
    if (stage == experiment::Stage::kRunning) ResetPeakResidentBytes();
    show(stage);
  };
  auto [status, record, output] =
      (verb == kRun ? experiment::Run : experiment::Inspect)(std::move(request),
                                                             caller);
  record.job = job.key;
  if (verb == kRun && record.error.empty() && job.request().instructions) {
    record.error = std::string(Guarded([&, &counted = record] {
                                 CountInstructions(job, counted);
                                 return absl::OkStatus();
                               }).message());
  }
  if (verb == kInspect && status.ok()) record.error = kOnlyInspected;
  // The stacks of many threads may also be why some other limit was reached.
  const bool spent =
      OptionOf(status) == "threads" ||
      (absl::IsResourceExhausted(status) && record.threads > ThreadCount());
  return (spent ? kSpent : kFit) + RecordLine(record);
}

Worker::Server ServerFor(std::span<const Job> jobs) {
  return [jobs, cache = std::make_shared<experiment::InputCache>()](
             const std::string& request) {
    return Answer(request[0], jobs[std::stoull(request.substr(1))], *cache);
  };
}

}  // namespace

JobResult FailedJob(const Job& job, const std::string& cause,
                    const Record& loaded) {
  Record record = StartRecord(job.request());
  record.job = job.key;
  record.error = cause;
  record.context = experiment::Context::Now();
  if (loaded.GraphCount("nodes")) {
    record.graph = loaded.graph;
    record.fingerprints = loaded.fingerprints;
  }
  return ReadBack(RecordLine(record));
}

Supervisor::Supervisor(std::span<const Job> jobs)
    : jobs_(jobs), worker_(ServerFor(jobs)) {}

const Record& Supervisor::Inspect(const Job& job) {
  const experiment::Request request = job.request();
  const auto [place, fresh] = inspected_.try_emplace(
      LoadingKey(request) + '\0' + RealText(request.time_limit));
  Record& run = place->second;
  if (fresh) run = Ask(kInspect, job, {}).run;
  if (run.error == kOnlyInspected) run.error.clear();
  return run;
}

JobResult Supervisor::Run(const Job& job) {
  const Record& loaded = Inspect(job);
  return loaded.error.empty() ? Ask(kRun, job, loaded)
                              : FailedJob(job, loaded.error, loaded);
}

JobResult Supervisor::Ask(char verb, const Job& job, const Record& loaded) {
  if (const std::string cause = ClaimPipes(job); !cause.empty()) {
    return FailedJob(job, cause, loaded);
  }
  // A run ends itself at its limit, but only between two rounds. So a worker
  // that is loading, verifying or stuck gets a little longer, and is then
  // killed.
  const double limit = job.request().time_limit;
  auto line =
      worker_.Ask(verb + std::to_string(&job - jobs_.data()),
                  limit > 0 ? std::optional(1.1 * limit + 0.5) : std::nullopt);
  if (absl::IsDeadlineExceeded(line.status()))
    return FailedJob(job, experiment::TooSlow(limit), loaded);
  if (!line.ok()) {
    return FailedJob(job, std::string(line.status().message()), loaded);
  }
  if (line->starts_with(kSpent)) worker_.Dismiss();
  return ReadBack(line->substr(1));
}

std::string Supervisor::ClaimPipes(const Job& job) {
  const experiment::Request request = job.request();
  const std::pair reader(worker_.generation(), GraphKey(request));
  for (const std::string& path : InputPaths(request)) {
    if (experiment::IsReadOnce(path) &&
        pipes_.emplace(path, reader).first->second != reader) {
      return Quoted(path) +
             " is needed again, but a pipe can be read only once";
    }
  }
  return "";
}

}  // namespace lockstep::cli
