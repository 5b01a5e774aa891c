// Whether a difference in time is more than noise.
#pragma once

#include <optional>
#include <string>

#include <lockstep/bench/report/cases.h>

namespace lockstep::report {

struct Tolerance {
  double threshold = 0;  // A share of the smaller time.
  double floor = 0;      // In seconds.
};

// Why the greater median time of `slow` may be noise, or nullopt if the repeats
// show that it is slower than `fast`.
std::optional<std::string> DoubtSlowdown(const Case& fast, const Case& slow,
                                         const Metric& time,
                                         Tolerance tolerance);

}  // namespace lockstep::report
