#pragma once

#include <span>
#include <string>
#include <vector>

#include <lockstep/bench/cli/sweeps/plan.h>

namespace lockstep::cli {

// What can be seen to be wrong with the jobs' graphs and subsets, without
// reading or generating any.
std::vector<std::string> InputProblems(std::span<const Job> jobs);

// Whether `source` will be taken for a generator, or else is missing.
bool IsNoFile(const std::string& source);

// Whether `path` is standard input or a pipe.
bool IsReadOnce(const std::string& path);

}  // namespace lockstep::cli
