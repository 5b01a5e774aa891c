// The potential of thinning.cc starts below 0.6, for every n and every D <= n.
//
// Write mu for ln 4n, and y0 = D/(Lambda - mu) for the first scale. At the
// start an observer's first term is at most exp(D/y0 - Lambda) = 1/(4n), so
// together they make at most 1/4. In the second terms rho is 1, the shares w/W
// add up to 1, and a high observer has d > D/2. So the potential is at most
//
//   1/4 + (1/pi* - 1)/(floor(D/2) + 1)  <  1/4 + 2/(pi* D),
//
// and it is enough to show that pi* D >= 5.72. In words, the steps must not
// discard much more than the fall of the scale calls for. Let c = (1 + sqrt
// 2)/4.
//
//  1. Take one step, with a = sqrt(1 - eta) and u = sqrt(y). As gamma <= u/2,
//     the new scale is at most a^2 u^2 + (1 - a^2) u/2. That is at most
//     (a u + c (1 - a))^2, because eta <= 1/2 gives c >= (1 + a)/(4a). So the
//     step multiplies sqrt(y) - c by at most a, and it multiplies pi by a^2.
//  2. Over all the steps, then, pi* y0 >= (sqrt(yT) - c)^2 for the last scale
//  yT.
//  3. A step at most halves the scale, so the last one starts from y <= 4. Then
//     gamma <= 1, which needs Lambda eta/(1 - eta) <= 1.8. If Lambda >= 13, the
//     share eta is therefore at most 1/16. With y > 2 and gamma >= 1/2 we get
//     yT > 1.906, and by step 2, pi* D > 0.6037 (Lambda - mu).
//  4. Suppose that the cap is at least 26, and at least 2 mu + 19. Then pi* D >
//     5.73, and the potential is below 0.599.
//  5. The paper's cap of 72 log n meets both conditions for all n >= 2. The
//     tight cap is the least that a Poisson variable X of mean 2 mu exceeds
//     with probability at most e^-mu. Let m = floor(2 mu) + 20. Stirling's
//     formula gives Pr[X = m] >= exp(-105/mu)/(e sqrt(2 mu)), which is more
//     than e^-mu once mu >= 12. So for n >= 40,689 the cap is at least m, and
//     meets both.
//  6. That leaves finitely many cases, and tests/algorithms/thinning_test.cc
//     goes through every one. For 4,135 <= n <= 41,000 the conditions of step 4
//     hold. For smaller n and every D, the potential is below 0.57; it is
//     highest at n = D = 45.
//
// The constructor's own check can therefore fail only for other caps.
#include <algorithm>
#include <cmath>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/sparsify/thinning_schedule.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep {

ThinningSchedule::ThinningSchedule(uint64_t nodes, uint64_t cap,
                                   uint64_t load_bound)
    : bound(load_bound),
      exponent(static_cast<double>(cap) / 2),
      first_scale(static_cast<double>(bound) /
                  (exponent - std::log(4 * static_cast<double>(nodes)))) {
  Step step = {0, HUGE_VAL, first_scale, 1};
  double share = 1;
  while (step.scale > 2) {
    // The scale only falls, so no earlier step's share is too small.
    while (step.curvature > std::sqrt(step.scale) / 2) {
      ++step.halvings;
      share /= 2;
      const double x = exponent * share / (1 - share);
      step.curvature = (std::expm1(x) - x) / (x * x);
    }
    step.scale = (1 - share) * step.scale + share * step.curvature;
    step.kept *= 1 - share;
    steps.push_back(step);
    halvings += step.halvings;
  }

  const uint64_t least_high_load = bound / 2 + 1;
  potential = 0.25 + (1 / step.kept - 1) / static_cast<double>(least_high_load);
  if (steps.empty() || potential > kMostPotential) {
    FailModel(absl::StrCat("thinning has no schedule from a load of ", bound,
                           " to one of ", cap, " among ", nodes, " nodes"));
  }
}

}  // namespace lockstep
