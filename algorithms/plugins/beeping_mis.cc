// The plugin `beeping-mis`; see mis/desire_levels.h.

#include <utility>

#include <lockstep/algorithms/mis/desire_levels.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

const Registration kBeepingMis({
    .name = "beeping-mis",
    .summary = "a maximal independent set of G^k, by beeps alone for k = 1",
    .promise = "independence k+1, domination k",
    .parameters = {kPower},
    .guarantee = PowerMisGuarantee,
    .run = [](Network& net, const Input& input) -> Output {
      PartialMis mis(net, input.arguments.Get(kPower), input.subset);
      const uint64_t steps = BeepingMis(net, mis, kUntilDecided);
      return {.set = std::move(mis.set), .figures = {{"steps", steps}}};
    },
    .verify = VerifyRulingSet,
});

}  // namespace
}  // namespace lockstep
