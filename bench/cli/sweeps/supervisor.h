#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <utility>

#include <lockstep/bench/cli/sweeps/worker.h>
#include <lockstep/bench/experiment/records/results.h>
#include <lockstep/bench/experiment/sweeps/plan.h>

namespace lockstep::cli {

using experiment::Job;
using experiment::Record;

// A record as it is written, and as it is read.
struct JobResult {
  std::string line;
  Record run;
};

// For a job that failed without a record of its own. `loaded` is what Inspect
// gave, if it got so far.
JobResult FailedJob(const Job& job, const std::string& cause,
                    const Record& loaded = {});

// Has a Worker do jobs, so that each gets a record however it ends.
class Supervisor {
 public:
  // Every job that is passed later must be an element of `jobs`.
  explicit Supervisor(std::span<const Job> jobs);

  // Loads the job's inputs. The record describes them, or has the error.
  const Record& Inspect(const Job& job);

  JobResult Run(const Job& job);

 private:
  JobResult Ask(char verb, const Job& job, const Record& loaded);
  // Why the job cannot have an input that comes only once, or an empty text.
  std::string ClaimPipes(const Job& job);

  std::span<const Job> jobs_;
  Worker worker_;
  std::map<std::string, Record> inspected_;  // By LoadingKey.
  // By path: the worker that read a pipe, and the graph for which it did.
  std::map<std::string, std::pair<uint64_t, std::string>> pipes_;
};

}  // namespace lockstep::cli
