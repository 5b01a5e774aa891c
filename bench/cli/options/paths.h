#pragma once

#include <string>
#include <vector>

#include <lockstep/bench/cli/terminal/command.h>

namespace lockstep::cli {

// Checks the files that the named options give. Throws an input Failure if an
// input cannot be read, two inputs are standard input, or an output is the same
// file as an input or another output. GRAPH may be a generator, so whether it
// can be read is left to the loader.
void CheckPaths(const Invocation& invocation,
                const std::vector<std::string>& inputs,
                const std::vector<std::string>& outputs);

// Whether writing to `path` writes to standard output, under any name.
bool IsStandardOutput(const std::string& path);

}  // namespace lockstep::cli
