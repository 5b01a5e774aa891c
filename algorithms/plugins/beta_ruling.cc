// The plugin `beta-ruling`; see ruling/sample_dominators.h and
// shattering/shattering.h.

#include <algorithm>
#include <cmath>
#include <utility>

#include <lockstep/algorithms/plugins/shattering_parts.h>
#include <lockstep/algorithms/power/degree_bound.h>
#include <lockstep/algorithms/ruling/sample_dominators.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

constexpr NumberParameter kBeta = {.name = "beta",
                                   .help = "the domination in G^k",
                                   .fallback = 2,
                                   .least = 1,
                                   .most = 64};

// Corollary 1.3: beta - 1 passes of sampling, and then an MIS of what is left.
// The passes share the work of lowering the degree D equally, so that each has
// (log D)^(1/(beta - 1)) stages, and they leave a degree of O(log n).
//
// On G itself in the LOCAL model, the MIS of Theorem 1.4 takes only O(log D)
// rounds beyond its poly(log log n), so it can do a share of that work too.
// With beta shares in place of beta - 1, the exponent is 1/beta, as in the
// LOCAL row of Table 1.
Output RunBetaRuling(Network& net, const Input& input) {
  const uint64_t k = input.arguments.Get(kSmallPower);
  const uint64_t passes = input.arguments.Get(kBeta) - 1;
  const bool mis_shares = k == 1 && net.knowledge().bandwidth == kUnlimited;
  const auto shares = static_cast<double>(passes + (mis_shares ? 1 : 0));
  auto degree = static_cast<double>(PowerDegreeBound(net.knowledge(), k));
  const double log_degree = std::log2(std::max(degree, 2.0));
  NodeSet active = input.subset;
  for (uint64_t pass = 1; pass <= passes; ++pass) {
    const Scope iteration = net.Iteration(pass);
    const double factor =
        std::exp2(std::pow(log_degree, 1 - static_cast<double>(pass) / shares));
    active = SampleDominators(net, k, std::move(active), degree, factor);
    degree =
        std::min(degree, std::ceil(12 * factor * LogNodes(net.knowledge())));
  }
  ShatteringOptions options = {.k = k};
  if (mis_shares) options.approach = ShatteringOptions::Approach::kTwoPhase;
  if (passes != 0) options.sparse_degree = static_cast<uint64_t>(degree);
  Output output = RunShattering(net, input.arguments, options, active);
  output.figures.push_back({"sparse_size", active.Count()});
  return output;
}

const Registration kBetaRuling({
    .name = "beta-ruling",
    .summary = "a randomized ruling set of G^k, by sampling and shattering",
    .promise = "independence k+1, domination k * beta",
    .parameters = {kSmallPower, kBeta, kPreSteps, kShortRadius},
    .guarantee =
        [](const Input& input) {
          const uint64_t k = input.arguments.Get(kSmallPower);
          return RulingGuarantee(k + 1, k * input.arguments.Get(kBeta));
        },
    .run = RunBetaRuling,
    .verify = VerifyShattering,
});

}  // namespace
}  // namespace lockstep
