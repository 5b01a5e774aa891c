// The steps of thinning.h, which every node works out for itself.
#pragma once

#include <cstdint>
#include <vector>

namespace lockstep {

struct ThinningSchedule {
  // The potential that a schedule may start with.
  static constexpr double kMostPotential = 0.6;

  struct Step {
    uint32_t halvings;  // h. The step discards a share eta = 2^-h.
    double curvature;   // gamma: e^-x <= 1 - x + gamma x^2 where it matters.
    // After the step:
    double scale;  // y. Loads stay below `exponent` times this.
    double kept;   // pi: the share that is expected to remain.
  };

  // From loads of at most `load_bound`, which is above `cap`, to loads below
  // `cap`. Fails if the potential could start above kMostPotential.
  ThinningSchedule(uint64_t nodes, uint64_t cap, uint64_t load_bound);

  uint64_t bound;   // D.
  double exponent;  // Lambda.
  double first_scale;
  std::vector<Step> steps;
  uint64_t halvings = 0;  // Of all the steps.
  double potential;       // The most that it starts with.
};

}  // namespace lockstep
