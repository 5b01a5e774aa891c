#pragma once

#include <optional>
#include <string>
#include <vector>

#include <lockstep/bench/experiment/files/coarse_file.h>
#include <lockstep/bench/experiment/files/destination.h>
#include <lockstep/bench/experiment/files/paths.h>
#include <lockstep/bench/experiment/files/traces.h>
#include <lockstep/bench/experiment/pictures/replay.h>
#include <lockstep/bench/experiment/request/request.h>

namespace lockstep::experiment {

// Each of them that is asked for, under the name of its option.
std::vector<NamedPath> Listed(const OutputPaths& paths);

// The files that a run writes. Each appears whole or not at all. Every function
// may throw a Failure.
class RunFiles {
 public:
  // Opens them. `per_node` adds a column to the trace.
  RunFiles(const OutputPaths& paths, const Algorithm& algorithm, bool per_node);

  // One for each file whose extension names another format than it gets.
  const std::vector<std::string>& misnamed() const { return misnamed_; }
  // Whether Follow has to place the nodes, which takes time.
  bool draws() const { return drawing_ || page_; }
  // Has them follow the run of `options`, which this and the graph must
  // outlive.
  void Follow(const HeldGraph& held, RunOptions& options);
  // Writes them, and returns a warning for what each leaves out.
  std::vector<std::string> Finish(const HeldGraph& held,
                                  const RunOptions& options,
                                  const RunResult& run,
                                  const std::optional<NodeCosts>& costs);

 private:
  const Algorithm& algorithm_;
  std::optional<std::string> watched_;
  std::string output_path_;
  std::vector<std::string> misnamed_;
  std::optional<Destination> output_;
  std::optional<CoarseFile> coarse_;
  std::optional<RoundTrace> trace_;
  std::optional<MessageTrace> messages_;
  std::optional<NodeCostsFile> node_costs_;
  std::optional<Destination> drawing_;
  std::optional<Destination> page_;
  std::optional<Replay> replay_;
  Placement placement_;
};

}  // namespace lockstep::experiment
