// From the lists of a sweep to its runs.
#pragma once

#include <string>
#include <vector>

#include <lockstep/bench/cli/options/graph_input.h>
#include <lockstep/bench/cli/terminal/command.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::cli {

struct Job {
  Invocation invocation;  // As `run` would have it.
  std::string key;        // The same for the same run in any sweep.
  uint64_t repeat = 1;

  const Algorithm& algorithm() const;
  GraphInput input() const;
  // Without the plugin's parameters that have the name of an option.
  Invocation own() const;
};

// The options that a definition may hold too, without the plugins' parameters.
Syntax PlanSyntax();

// Every job, checked, once, and with those of one graph together. A run's
// repeats are spread among them, so that a busy spell spoils only one. Throws
// an input Failure.
std::vector<Job> PlanSweep(const Invocation& invocation);

}  // namespace lockstep::cli
