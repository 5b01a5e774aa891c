#pragma once

#include <vector>

#include <lockstep/bench/suite/cases.h>

namespace lockstep::suite {

// The ratios of docs/performance.md.
std::vector<Comparison> Comparisons();

}  // namespace lockstep::suite
