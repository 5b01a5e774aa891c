// The plugin `desire-mis`; see mis/desire_levels.h.

#include <utility>

#include <lockstep/algorithms/mis/desire_levels.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

const Registration kDesireMis({
    .name = "desire-mis",
    .summary = "a maximal independent set of G, by desire levels",
    .promise = "independence 2, domination 1",
    .guarantee = MisGuarantee,
    .run = [](Network& net, const Input& input) -> Output {
      PartialMis mis(net, 1, input.subset);
      const uint64_t steps = DesireMis(net, mis, kUntilDecided);
      return {.set = std::move(mis.set), .figures = {{"steps", steps}}};
    },
    .verify = VerifyRulingSet,
});

}  // namespace
}  // namespace lockstep
