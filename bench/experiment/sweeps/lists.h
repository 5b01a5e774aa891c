// The lists that a sweep's options take. Each function throws an input Failure.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep::experiment {

// Throws if a sweep may not have that many runs.
void RequireFewJobs(uint64_t jobs);

// "1,4..6" is 1, 4, 5 and 6. An error names `option`.
std::vector<std::string> ExpandList(std::string_view option,
                                    const std::string& list);

// A generator for each combination of the lists in it, or else just `source`.
//
//   gnm:n=10,20,m=5     gnm:n=10,m=5 and gnm:n=20,m=5
//   grid:2x2,3x3        grid:2x2 and grid:3x3
//   grid:2,3x9          grid:2x9 and grid:3x9
std::vector<std::string> ExpandGraph(const std::string& source);

}  // namespace lockstep::experiment
