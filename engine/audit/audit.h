// Finds out from outside whether an algorithm is local: with the IDs, the seed
// and the common knowledge fixed, it runs pairs of small graphs that differ in
// one region. docs/audit.md says what that can and cannot see.
//
// pairs.h draws the graphs, and inputs.h their inputs and weights. A Recorder
// watches each run, takes down its Transcript, and stops it at a fault that
// shows in a single run; writes.h tells it when an output changed. compare.h
// then holds the two transcripts against each other. Either reports a Finding.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>

#include <absl/status/status.h>

#include <lockstep/engine/audit/finding.h>
#include <lockstep/engine/audit/pairs.h>
#include <lockstep/engine/plugin/run.h>

namespace lockstep::audit {

inline constexpr NodeIndex kLeastNodes = 16;

struct AuditOptions {
  // Of these it takes the arguments, the seed, the bandwidth, the two known
  // bounds and the supervision.
  RunOptions run;
  uint64_t pairs = 240;
  NodeIndex nodes = 200;
  std::function<void(uint64_t pair)> on_pair;
};

// The pair on which the audit stopped.
struct PairTrial {
  GraphPair pair;
  RunOptions run;  // For both graphs, apart from what `pair` gives each.
  // Set if the finding, or the error, shows on one graph by itself.
  std::optional<size_t> side;
  std::optional<Finding> finding;
  absl::Status error;  // In place of a finding: a run failed.
};

struct Report {
  std::optional<PairTrial> failed;
  uint64_t messages = 0;  // Of all runs.
  // Some run ended before a node could know that its output was final, so
  // `rounds` is the time until the outputs are stable.
  bool only_stable = false;
  // The algorithm called KeepTimeByComponent. Its timing from there on can be
  // compared only on connected pairs, which are run after the others.
  bool keeps_time_by_component = false;
  uint64_t connected_pairs = 0;
  // The phases that sent in some run, and those of them in which the time of a
  // message was compared between two different graphs. A pass says nothing
  // about the rest.
  std::set<std::string> sending_phases;
  std::set<std::string> timed_phases;
};

// Throws an input Failure if the options are wrong.
Report Audit(const Algorithm& algorithm, const AuditOptions& options);

}  // namespace lockstep::audit
