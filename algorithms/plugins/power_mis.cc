// The plugin `power-mis`; see shattering/shattering.h.

#include <lockstep/algorithms/plugins/shattering_parts.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

const Registration kPowerMis({
    .name = "power-mis",
    .summary = "a maximal independent set of G^k, by shattering",
    .promise = "independence k+1, domination k",
    .parameters = {kSmallPower, kPreSteps, kShortRadius},
    .guarantee = PowerMisGuarantee,
    .run =
        [](Network& net, const Input& input) {
          const Arguments& arguments = input.arguments;
          return RunShattering(net, arguments,
                               {.k = arguments.Get(kSmallPower)}, input.subset);
        },
    .verify = VerifyShattering,
});

}  // namespace
}  // namespace lockstep
