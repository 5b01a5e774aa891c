// The suite's own flags, beside Google Benchmark's.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace lockstep::suite {

struct Flags {
  std::vector<std::string> graphs;  // Empty for the built-in ones.
  std::vector<size_t> threads;      // Empty for the default.
  bool quick = false;
  bool ratios = false;
  bool chosen = false;
  // The other words, the program's name first.
  std::vector<std::string> rest;
};

// Throws an input Failure.
Flags ReadFlags(const std::vector<std::string>& words);

// Google Benchmark wants a unit on --benchmark_min_time from version 1.8 on,
// and refuses one before it. This spells the flag for the version that is
// linked.
std::string LeastTimeFlag(std::string time);

extern const char* const kFlagsHelp;

}  // namespace lockstep::suite
