// How a plugin says that it cannot run under faults (docs/faults.md).
#pragma once

#include <string>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

// Define one at namespace scope, beside the Registration of an algorithm that
// relies on every message arriving. A run with faults is then an input error.
class FaultRefusal {
 public:
  // Completes the sentence "It cannot run under faults, since ...". An empty
  // text allows faults with these arguments.
  using Reason = std::string (*)(const Arguments&);

  FaultRefusal(std::string algorithm, Reason reason);
};

namespace internal {

// Empty if the algorithm runs under faults.
std::string WhyNoFaults(const Algorithm& algorithm, const Arguments& arguments);

}  // namespace internal
}  // namespace lockstep
