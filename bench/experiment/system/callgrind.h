// Counting instructions with Callgrind, a tool of valgrind. Unlike a time, that
// count does not depend on what else the machine is doing.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace lockstep::experiment {

// Run calls these around the algorithm, so that loading and verifying are left
// out of the count. Outside valgrind they do nothing.
void StartCountedPart();
void StopCountedPart();

// Throws an input Failure unless instructions can be counted here.
void RequireCallgrind();

struct CountedProcess {
  uint64_t instructions = 0;
  std::string output;  // What it printed.
};

// Runs this very program again, with `words` as its arguments, and counts the
// instructions of its counted part. Throws a Failure.
CountedProcess RunUnderCallgrind(const std::vector<std::string>& words);

}  // namespace lockstep::experiment
