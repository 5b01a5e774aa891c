#include <memory>

#include <absl/strings/match.h>

#include <lockstep/bench/cli/sweeps/input_check.h>
#include <lockstep/bench/cli/sweeps/job_runner.h>
#include <lockstep/bench/cli/sweeps/supervisor.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::cli {
namespace {

// A request is one of these, and the job's position.
constexpr char kInspect = 'i';
constexpr char kRun = 'r';

// A record needs either counts or an error.
constexpr const char* kOnlyInspected = "only inspected";

JobResult ReadBack(std::string line) {
  report::Run run = report::ParseResults(line, "a new record").runs.at(0);
  return {std::move(line), std::move(run)};
}

Worker::Server ServerFor(std::span<const Job> jobs) {
  return [jobs,
          runner = std::make_shared<JobRunner>()](const std::string& request) {
    const Job& job = jobs[std::stoull(request.substr(1))];
    if (request[0] == kRun) return RecordLine(runner->Run(job));
    Record record = runner->Prepare(job);
    if (record.run.failure.empty()) record.run.failure = kOnlyInspected;
    return RecordLine(record);
  };
}

}  // namespace

JobResult FailedJob(const Job& job, const std::string& cause,
                    const report::Run& loaded) {
  Record record = StartRecord(job);
  record.run.failure = cause;
  const report::Inputs& inputs = loaded.inputs;
  for (const auto& [name, count] :
       {std::pair("nodes", inputs.nodes), std::pair("edges", inputs.edges),
        std::pair("max_degree", inputs.max_degree)}) {
    if (count) record.graph.push_back({name, *count});
  }
  for (const char* name : report::kReadingSettings) {
    const Value& value = FindFigure(loaded.setting, name);
    if (value != Value()) record.graph.push_back({name, value});
  }
  record.graph_fingerprint = inputs.graph_fingerprint;
  record.subset_fingerprint = inputs.subset_fingerprint;
  return ReadBack(RecordLine(record));
}

Supervisor::Supervisor(std::span<const Job> jobs)
    : jobs_(jobs), worker_(ServerFor(jobs)) {}

const report::Run& Supervisor::Inspect(const Job& job) {
  const auto [place, fresh] = inspected_.try_emplace(LoadingKey(job));
  report::Run& run = place->second;
  if (fresh) run = Ask(kInspect, job, {}).run;
  if (run.error == kOnlyInspected) run.error.clear();
  return run;
}

JobResult Supervisor::Run(const Job& job) {
  const report::Run& loaded = Inspect(job);
  return loaded.error.empty() ? Ask(kRun, job, loaded)
                              : FailedJob(job, loaded.error, loaded);
}

JobResult Supervisor::Ask(char verb, const Job& job,
                          const report::Run& loaded) {
  if (const std::string cause = ClaimPipes(job); !cause.empty()) {
    return FailedJob(job, cause, loaded);
  }
  auto line = worker_.Ask(verb + std::to_string(&job - jobs_.data()));
  if (!line.ok()) {
    return FailedJob(job, std::string(line.status().message()), loaded);
  }
  JobResult result = ReadBack(*std::move(line));
  // oneTBB does not recover, and the threads that did start keep their stacks.
  if (absl::StrContains(result.run.error, "refused a thread"))
    worker_.Dismiss();
  return result;
}

std::string Supervisor::ClaimPipes(const Job& job) {
  const std::pair reader(worker_.generation(), job.input().key());
  for (const char* option : {"GRAPH", "--subset", "--input"}) {
    const std::string path = job.own().Text(option);
    if (IsReadOnce(path) &&
        pipes_.emplace(path, reader).first->second != reader) {
      return Quoted(path) +
             " is needed again, but a pipe can be read only once";
    }
  }
  return "";
}

}  // namespace lockstep::cli
