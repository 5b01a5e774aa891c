#pragma once

#include <span>
#include <string>
#include <vector>

#include <lockstep/bench/experiment/sweeps/plan.h>

namespace lockstep::experiment {

// What can be seen to be wrong with the jobs' graphs and subsets, without
// reading or generating any.
std::vector<std::string> InputProblems(std::span<const Job> jobs);

}  // namespace lockstep::experiment
