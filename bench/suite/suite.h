// The benchmark suite. cases.h says what can be timed, plugins.h makes a case
// of each registered algorithm, and flags.h reads the options. This header
// hands the cases to Google Benchmark.
#pragma once

#include <vector>

#include <lockstep/bench/suite/cases.h>

namespace lockstep::suite {

// Times every registered algorithm, and both sides of each comparison, whose
// ratios then go to standard error as a table. With the flag --chosen, it times
// only the `chosen` ones. Returns the exit status.
int Main(int argc, char** argv, const std::vector<Comparison>& comparisons = {},
         const std::vector<Comparison>& chosen = {});

}  // namespace lockstep::suite
