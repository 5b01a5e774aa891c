// GRAPH, and the options that every command that takes one has.
#pragma once

#include <string>
#include <vector>

#include <lockstep/bench/cli/terminal/command.h>
#include <lockstep/bench/cli/terminal/progress.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/plugin/figures.h>
#include <lockstep/engine/plugin/input.h>

namespace lockstep::cli {

Option GraphArgument();

// `options`, then those that say how to read GRAPH, --threads and --max-memory.
std::vector<Option> WithGraphOptions(std::vector<Option> options);

class GraphInput {
 public:
  // Checks the options, and loads nothing yet.
  explicit GraphInput(const Invocation& invocation,
                      WeightKind weights = WeightKind::kNone);

  const std::string& source() const { return source_; }
  // 0 for every core.
  size_t threads() const { return threads_; }

  // The same for two inputs that load the same graph.
  std::string key() const {
    return source_ + '\0' + options_.format + '\0' + options_.columns + '\0' +
           options_.labels + (options_.bipartite ? '1' : '0') + '\0' +
           options_.weights + (options_.whole_weights ? '1' : '0');
  }

  void LimitMemory() const { SetMemoryLimit(max_memory_); }
  // Sets the memory limit, loads the graph and tells the loader's warnings.
  LoadedGraph Load(Progress& progress) const;

 private:
  std::string source_;
  LoadOptions options_;
  size_t threads_;
  uint64_t max_memory_;
};

// `source`, `nodes`, `edges`, `max_degree` and `format`; and `columns`,
// `labels`, `bipartite` and `weights` where they apply.
Figures GraphFigures(const std::string& source, const LoadedGraph& loaded);

// Reads --subset. Prints its warnings, and adds them to `warnings`.
NodeSet LoadSubset(const std::string& path, const LoadedGraph& loaded,
                   std::vector<std::string>& warnings);

void Warn(const std::vector<std::string>& warnings);

}  // namespace lockstep::cli
