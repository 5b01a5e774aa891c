// The names of runs, and what is measured of runs that share a name.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/bench/report/results.h>

namespace lockstep::report {

// A value with no decoration; empty if there is none.
std::string Plain(const Value& value);

// "/k:2/beta:3", without those that are unset or off.
std::string NameParts(const Figures& figures);

// As "luby/k:2/grid:9x9/threads:2/seed:1". Dashboards key their history on it,
// so it must never change.
std::string NameOf(const Run& run, bool with_threads = true);

struct Metric {
  std::string_view name;
  std::string_view unit;
  // Exactly one is set. A count is the same in every repeat.
  uint64_t Costs::*count = nullptr;
  double (*measure)(const Run&) = nullptr;
};

// Those of a list such as "counts,seconds". Throws an input Failure.
std::vector<const Metric*> SelectMetrics(std::string_view list);

struct Spread {
  double least = 0;
  double median = 0;
  double most = 0;
};

// The repeats of one run: its newest record, and the others that have the same
// commit, inputs and counts.
struct Case {
  std::string name;
  std::vector<const Run*> runs;  // At least one, and the newest last.

  const Run& newest() const { return *runs.back(); }
  // A repeat that failed, or null.
  const Run* failure() const;
  uint64_t Count(const Metric& metric) const;
  Spread Measure(double (*measure)(const Run&)) const;
};

// In the order in which they first appear. They point into `runs`. A record
// that is left out for its inputs or its counts adds to `warnings`.
std::vector<Case> Cases(std::span<const Run> runs,
                        std::vector<std::string>& warnings);

}  // namespace lockstep::report
