// The plugin `rounding-mis`; see mis/rounding_mis.h.

#include <lockstep/algorithms/mis/rounding_mis.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

const Registration kRoundingMis({
    .name = "rounding-mis",
    .summary =
        "a deterministic maximal independent set of G, by local rounding",
    .promise = "independence 2, domination 1",
    .guarantee = MisGuarantee,
    .run = [](Network& net, const Input& input) -> Output {
      return {.set = RoundingMis(net, input.subset)};
    },
    .verify = VerifyRulingSet,
    .rounds_bound = [](const Knowledge& known, const Arguments& /*arguments*/)
        -> std::optional<Rounds> {
      return RoundingMisRounds(
          known, {}, [&](uint64_t bits) { return known.RoundsFor(bits); });
    },
});

}  // namespace
}  // namespace lockstep
