#include <lockstep/bench/cli/sweeps/input_check.h>
#include <lockstep/bench/cli/sweeps/job_runner.h>
#include <lockstep/bench/report/inputs.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/stopwatch.h>

namespace lockstep::cli {
namespace {

RunOptions OptionsOf(const Job& job) {
  RunOptions options =
      ReadRunOptions(job.invocation, job.algorithm(), PlanSyntax());
  options.threads = job.input().threads();
  return options;
}

}  // namespace

Record StartRecord(const Job& job) {
  Record record = StartRecord(job.invocation, job.algorithm(), OptionsOf(job));
  record.job = job.key;
  return record;
}

std::string LoadingKey(const Job& job) {
  std::string key = job.input().key();
  for (const char* option :
       {"--subset", "--input", "--threads", "--max-memory"}) {
    key += '\0' + job.invocation.Text(option);
  }
  return key;
}

Record JobRunner::Do(const Job& job, bool run) {
  Record record = StartRecord(job);
  const absl::Status status = Guarded([&] {
    Progress progress;
    const GraphInput input = job.input();
    const LoadedGraph& loaded = Load(job, progress);
    record.load_seconds = load_seconds_;
    record.graph_fingerprint = fingerprint_;
    RunOptions options = OptionsOf(job);
    TakeInputs(job.algorithm(), input.source(), loaded, options, record,
               &cache_);
    if (!run) return absl::OkStatus();

    input.LimitMemory();
    ResetPeakResidentBytes();
    progress.Follow(record.algorithm, options.supervision);
    RunInto(record, job.algorithm(), loaded.graph, options);
    record.peak_memory_bytes = PeakResidentBytes();
    return absl::OkStatus();
  });
  if (!status.ok()) record.run.failure = std::string(status.message());
  return record;
}

const LoadedGraph& JobRunner::Load(const Job& job, Progress& progress) {
  const GraphInput input = job.input();
  const bool other_limits = absl::IsResourceExhausted(loaded_.status()) &&
                            loading_key_ != LoadingKey(job) &&
                            !IsReadOnce(input.source());
  if (graph_key_ != input.key() || other_limits) {
    graph_key_ = input.key();
    loading_key_ = LoadingKey(job);
    cache_ = {};
    loaded_ = LoadedGraph();  // Frees the last one first.
    const Stopwatch stopwatch;
    loaded_ = Guarded(
        [&]() -> absl::StatusOr<LoadedGraph> { return input.Load(progress); });
    load_seconds_ = stopwatch.seconds();
    if (loaded_.ok()) fingerprint_ = report::Fingerprint(loaded_->graph);
  }
  Require(loaded_.status());
  return *loaded_;
}

}  // namespace lockstep::cli
