#pragma once

#include <string>
#include <vector>

#include <lockstep/bench/experiment/files/destination.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::experiment {

// The graph of a run's clusters, in the format that its
// extension asks for.
class CoarseFile {
 public:
  // Throws a Failure if the algorithm has no clusters, or if the path or its
  // format cannot be written.
  CoarseFile(const std::string& path, const Algorithm& algorithm);

  // Returns warnings about what the format loses.
  std::vector<std::string> Write(const Graph& graph, const Output& output);
  void Commit() { file_.Commit(); }

 private:
  const Algorithm& algorithm_;
  Destination file_;
};

}  // namespace lockstep::experiment
