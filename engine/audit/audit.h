// Finds out from outside whether an algorithm is local: with the IDs, the seed
// and the common knowledge fixed, it runs pairs of small graphs that differ in
// one region. docs/audit.md says what that can and cannot see.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include <absl/status/status.h>

#include <lockstep/engine/audit/finding.h>
#include <lockstep/engine/audit/pairs.h>
#include <lockstep/engine/plugin/run.h>

namespace lockstep::audit {

inline constexpr NodeIndex kLeastNodes = 16;

struct Options {
  // Of these it takes the arguments, the seed, the bandwidth, the two known
  // bounds and the supervision.
  RunOptions run;
  uint64_t pairs = 240;
  NodeIndex nodes = 200;
  std::function<void(uint64_t pair)> on_pair;
};

// The pair on which the audit stopped.
struct Case {
  GraphPair pair;
  RunOptions run;  // For both graphs, apart from what `pair` gives each.
  // Set if the finding, or the error, shows on one graph by itself.
  std::optional<size_t> side;
  std::optional<Finding> finding;
  absl::Status error;  // In place of a finding: a run failed.
};

struct Report {
  std::optional<Case> failed;
  uint64_t messages = 0;  // Of all runs.
  // Some run ended before a node could know that its output was final, so
  // `rounds` is the time until the outputs are stable.
  bool only_stable = false;
  // The algorithm called KeepTimeByComponent, so some timing went unchecked.
  bool partly_untimed = false;
};

// Throws an input Failure if the options are wrong.
Report Audit(const Algorithm& algorithm, const Options& options);

}  // namespace lockstep::audit
