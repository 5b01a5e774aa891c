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

constexpr std::array<std::string_view, 2> kMarkingNames = {"desire", "degrees"};
constexpr ChoiceParameter kPreShattering = {
    .name = "pre-shattering",
    .help =
        "what sets a node's chance to join: its desire level (Ghaffari), or "
        "its degree (Barenboim and others), with the steps counted per scale",
    .choices = kMarkingNames,
    .default_is_null = true};

Output RunShatteringMis(Network& net, const Input& input) {
  ShatteringOptions options;
  options.approach = input.arguments.Get(kApproach) == "one-phase"
                         ? ShatteringOptions::Approach::kOnePhase
                         : ShatteringOptions::Approach::kTwoPhase;
  if (input.arguments.Get(kPreShattering) == "degrees")
    options.marking = ShatteringOptions::Marking::kDegrees;
  return RunShattering(net, input.arguments, options, input.subset);
}

const Registration kShatteringMis({
    .name = "shattering-mis",
    .summary = "a maximal independent set of G, by shattering",
    .promise = "independence 2, domination 1",
    .parameters = {kApproach, kPreSteps, kShortRadius, kPreShattering},
    .guarantee = MisGuarantee,
    .run = RunShatteringMis,
    .verify = VerifyShattering,
});

}  // namespace
}  // namespace lockstep
