#pragma once

#include <optional>

namespace lockstep::experiment {

// Seconds, summed over the threads of this process.
struct ProcessorTime {
  double running = 0;
  // Ready to run, with no core free. Not every kernel counts it.
  std::optional<double> waiting;

  // Finding `waiting` means reading a file for each thread.
  static ProcessorTime SoFar(bool with_waiting);
  ProcessorTime Since(const ProcessorTime& start) const;
};

}  // namespace lockstep::experiment
