#pragma once

#include <string>

#include <lockstep/bench/cli/options/graph_input.h>
#include <lockstep/bench/cli/options/run_options.h>
#include <lockstep/bench/cli/sweeps/plan.h>

namespace lockstep::cli {

// The record of a job that has not started.
Record StartRecord(const Job& job);

// The same for two jobs whose inputs load alike, or fail alike.
std::string LoadingKey(const Job& job);

// Runs jobs in this process, and keeps the inputs of the last one. A failure
// goes into the record.
class JobRunner {
 public:
  // Only loads the inputs, and describes them.
  Record Prepare(const Job& job) { return Do(job, /*run=*/false); }
  Record Run(const Job& job) { return Do(job, /*run=*/true); }

 private:
  Record Do(const Job& job, bool run);
  const LoadedGraph& Load(const Job& job, Progress& progress);

  std::string graph_key_;
  std::string loading_key_;
  absl::StatusOr<LoadedGraph> loaded_;
  std::string fingerprint_;
  double load_seconds_ = 0;
  InputCache cache_;
};

}  // namespace lockstep::cli
