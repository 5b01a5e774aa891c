#pragma once

#include <optional>

namespace lockstep::cli {

// Seconds, summed over the threads of this process.
struct ProcessorTime {
  double running = 0;
  // Ready to run, with no core free. Not every kernel counts it.
  std::optional<double> waiting;

  static ProcessorTime SoFar();
  ProcessorTime Since(const ProcessorTime& start) const;
};

}  // namespace lockstep::cli
