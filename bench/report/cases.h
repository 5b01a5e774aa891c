// What is measured of runs that share a name.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include <lockstep/bench/report/metrics.h>

namespace lockstep::report {

struct Spread {
  Number least = 0;
  Number median = 0;
  Number most = 0;
  size_t repeats = 0;  // How many had a value. With none, all above are 0.
};

// The repeats of one run: its newest record, and the others that have the same
// commit, inputs and counts.
struct Case {
  std::string name;
  std::vector<const Record*> runs;  // At least one, and the newest last.

  const Record& newest() const { return *runs.back(); }
  // A repeat that failed, or null.
  const Record* failure() const;
  Spread Measure(
      const std::function<std::optional<Number>(const Record&)>& value) const;
};

// In the order in which they first appear. They point into `runs`. A record
// that is left out for its inputs or its counts adds to `warnings`.
std::vector<Case> Cases(std::span<const Record> runs,
                        std::vector<std::string>& warnings);

}  // namespace lockstep::report
