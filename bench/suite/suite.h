#pragma once

#include <vector>

#include <lockstep/bench/suite/cases.h>

namespace lockstep::suite {

// Times every registered algorithm, and both sides of each comparison, whose
// ratios then go to standard error. Returns the exit status.
int Main(int argc, char** argv,
         const std::vector<Comparison>& comparisons = {});

}  // namespace lockstep::suite
