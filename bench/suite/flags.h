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
  // The other words, the program's name first.
  std::vector<std::string> rest;
};

// Throws an input Failure.
Flags ReadFlags(const std::vector<std::string>& words);

extern const char* const kFlagsHelp;

}  // namespace lockstep::suite
