// What is measured of runs that share a name.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/bench/experiment/records/record.h>

namespace lockstep::report {

using experiment::Record;

struct Metric {
  std::string_view name;
  std::string_view unit;
  // Exactly one is set. A count is the same in every repeat.
  uint64_t Costs::*count = nullptr;
  double (*measure)(const Record&) = nullptr;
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
  std::vector<const Record*> runs;  // At least one, and the newest last.

  const Record& newest() const { return *runs.back(); }
  // A repeat that failed, or null.
  const Record* failure() const;
  uint64_t Count(const Metric& metric) const;
  Spread Measure(double (*measure)(const Record&)) const;
};

// In the order in which they first appear. They point into `runs`. A record
// that is left out for its inputs or its counts adds to `warnings`.
std::vector<Case> Cases(std::span<const Record> runs,
                        std::vector<std::string>& warnings);

}  // namespace lockstep::report
