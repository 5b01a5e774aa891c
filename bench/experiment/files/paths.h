#pragma once

#include <string>
#include <vector>

namespace lockstep::experiment {

struct NamedPath {
  std::string name;  // What a message calls it, such as "--subset".
  std::string path;  // Empty if none was given.
  // False for a graph, which may be a generator, so that the loader decides.
  bool must_exist = true;
};

// Throws an input Failure if an input cannot be read, two inputs are standard
// input, or an output is the same file as an input or another output.
void CheckPaths(const std::vector<NamedPath>& inputs,
                const std::vector<NamedPath>& outputs);

// Whether writing to `path` writes to standard output, under any name.
bool IsStandardOutput(const std::string& path);

}  // namespace lockstep::experiment
