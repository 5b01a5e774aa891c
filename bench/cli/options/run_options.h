// What `run` and `sweep` share: the options of one run, and its record.
#pragma once

#include <map>
#include <string>
#include <vector>

#include <lockstep/bench/cli/records/record.h>
#include <lockstep/bench/cli/terminal/command.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/plugin/run.h>

namespace lockstep::cli {

// `options`, then those that ReadRunOptions reads.
std::vector<Option> WithRunOptions(std::vector<Option> options);

// Checks everything that needs no graph. `own` has the command's options. The
// subset, the inputs and the weights are left empty until there is a graph.
RunOptions ReadRunOptions(const Invocation& invocation,
                          const Algorithm& algorithm, const Syntax& own);

// As --ids takes it.
const std::string& IdOrderName(IdOrder order);

// The record of a run that has not started: what was asked for.
Record StartRecord(const Invocation& invocation, const Algorithm& algorithm,
                   const RunOptions& options);

// What the runs on one loaded graph share, so that no file is read twice.
struct InputCache {
  struct Subset {
    absl::StatusOr<NodeSet> nodes;
    std::vector<std::string> warnings;
  };
  std::map<std::string, Subset> subsets;                      // By path.
  std::map<std::string, absl::StatusOr<std::string>> tables;  // Their texts.
};

// Puts the subset, the inputs and the weights into `options`, and describes
// them and the graph in the record, but for the graph's fingerprint, which
// takes time.
void TakeInputs(const Algorithm& algorithm, const std::string& source,
                const LoadedGraph& loaded, RunOptions& options, Record& record,
                InputCache* cache = nullptr);

// Runs the algorithm, and finishes the record. Throws a Failure.
void RunInto(Record& record, const Algorithm& algorithm, const Graph& graph,
             RunOptions& options);

}  // namespace lockstep::cli
