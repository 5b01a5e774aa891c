// The plugin `shattering-mis`; see shattering/shattering.h.

#include <array>

#include <lockstep/algorithms/plugins/shattering_parts.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

constexpr std::array<std::string_view, 2> kApproachNames = {"two-phase",
                                                            "one-phase"};
constexpr ChoiceParameter kApproach = {.name = "approach",
                                       .help = "how many times to pre-shatter",
                                       .choices = kApproachNames};

const Registration kShatteringMis({
    .name = "shattering-mis",
    .summary = "a maximal independent set of G, by shattering",
    .promise = "independence 2, domination 1",
    .parameters = {kApproach, kPreSteps, kShortRadius},
    .guarantee = MisGuarantee,
    .run =
        [](Network& net, const Input& input) {
          using Kind = ShatteringOptions::Approach;
          const Kind kind = input.arguments.Get(kApproach) == "one-phase"
                                ? Kind::kOnePhase
                                : Kind::kTwoPhase;
          return RunShattering(net, input.arguments, {.approach = kind},
                               input.subset);
        },
    .verify = VerifyShattering,
});

}  // namespace
}  // namespace lockstep
