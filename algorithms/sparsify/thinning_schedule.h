// The steps of thinning.h, which every node works out for itself.
//
// An observer's load stays below Lambda y, where Lambda is half the cap and y
// is called the scale. For loads of at most D, the scale starts at D/(Lambda -
// ln 4n). A step that discards a share eta lowers it to (1 - eta) y + eta
// gamma, and the steps go on until y <= 2. Here gamma is (e^x - 1 - x)/x^2 at x
// = Lambda eta/(1 - eta), and eta is the largest of 1/2, 1/4, ... for which
// gamma
// <= sqrt(y)/2. At n = 10^6 and D = 1,000 that makes 82 steps with 369 halvings
// in all, each of 21 ballots.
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
