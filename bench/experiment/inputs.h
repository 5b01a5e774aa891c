// Reading what a request names by a path: its graph, subset and input.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include <absl/status/statusor.h>

#include <lockstep/bench/experiment/request/request.h>
#include <lockstep/engine/io/node_table.h>

namespace lockstep::experiment {

using Warn = std::function<void(const std::string& warning)>;

// The same for two requests that load the same graph.
std::string GraphKey(const Request& request);
// The same for two requests whose inputs all load alike, or fail alike.
std::string LoadingKey(const Request& request);

// The graph's source, and the other files that the request reads.
std::vector<std::string> InputPaths(const Request& request);

// Whether `path` is standard input or a pipe.
bool IsReadOnce(const std::string& path);

// Loads the request's graph, within its limits. Throws a Failure.
HeldGraph Load(const Request& request);

// Reads a file of labels, and adds to `warnings`. Throws a Failure.
NodeSet LoadSubset(const std::string& path, const Graph& graph,
                   std::vector<std::string>& warnings);

// Keeps the last graph and the files that were read for it, or the errors that
// they gave, so that the runs of a sweep read each only once. Its functions
// throw a Failure, and call `warn` only when they really read.
class InputCache {
 public:
  const HeldGraph& GraphOf(const Request& request, const Warn& warn);

  // These two add to `warnings` every time.
  NodeSet SubsetOf(const std::string& path, const Graph& graph,
                   std::vector<std::string>& warnings, const Warn& warn);
  std::vector<InputValues> TableOf(const std::string& path, const Graph& graph,
                                   std::span<const InputColumn> columns,
                                   std::vector<std::string>& warnings,
                                   const Warn& warn);

 private:
  struct Subset {
    absl::StatusOr<NodeSet> nodes;
    std::vector<std::string> warnings;
  };

  std::string graph_key_;
  std::string loading_key_;
  absl::StatusOr<HeldGraph> graph_;
  std::map<std::string, Subset> subsets_;                      // By path.
  std::map<std::string, absl::StatusOr<std::string>> tables_;  // Their texts.
};

}  // namespace lockstep::experiment
