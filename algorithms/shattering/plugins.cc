#include <algorithm>
#include <array>
#include <utility>

#include <lockstep/algorithms/shattering/plugins.h>
#include <lockstep/algorithms/verify/balls.h>
#include <lockstep/algorithms/verify/ruling_set.h>

namespace lockstep {
namespace {

constexpr std::array<std::string_view, 2> kApproachNames = {"two-phase",
                                                            "one-phase"};
constexpr ChoiceParameter kApproach = {.name = "approach",
                                       .help = "how many times to pre-shatter",
                                       .choices = kApproachNames};

const Registration kPowerMis({
    .name = "power-mis",
    .summary = "a maximal independent set of G^k, by shattering",
    .promise = "independence k+1, domination k",
    .parameters = {kSmallPower, kPreSteps},
    .guarantee = PowerMisGuarantee,
    .run =
        [](Network& net, const Input& input) {
          const Arguments& arguments = input.arguments;
          return ShatteringOutput(
              Shatter(net,
                      {.k = arguments.Get(kSmallPower),
                       .pre_steps = arguments.Find(kPreSteps)},
                      input.subset));
        },
    .verify = VerifyShattering,
});

const Registration kShatteringMis({
    .name = "shattering-mis",
    .summary = "a maximal independent set of G, by shattering",
    .promise = "independence 2, domination 1",
    .parameters = {kApproach, kPreSteps},
    .guarantee = MisGuarantee,
    .run =
        [](Network& net, const Input& input) {
          using Kind = ShatteringOptions::Approach;
          const Arguments& arguments = input.arguments;
          return ShatteringOutput(Shatter(
              net,
              {1,
               arguments.Get(kApproach) == "one-phase" ? Kind::kOnePhase
                                                       : Kind::kTwoPhase,
               arguments.Find(kPreSteps)},
              input.subset));
        },
    .verify = VerifyShattering,
});

}  // namespace

Output ShatteringOutput(ShatteringResult result) {
  return {.set = std::move(result.set),
          .figures = {{"pre_steps", result.pre_steps},
                      {"left_nodes", result.left.Count()},
                      {"attempts", result.attempts},
                      {"balls", result.balls},
                      {"clusters", result.clusters},
                      {"colors", result.colors}},
          .certificate = std::move(result.left)};
}

Verdict VerifyShattering(const Evidence& evidence) {
  Verdict verdict = VerifyRulingSet(evidence);
  const uint64_t k =
      std::get<uint64_t>(FindFigure(evidence.guarantee, "independence")) - 1;
  const auto sizes = PowerComponentSizes(
      evidence.graph,
      std::any_cast<const NodeSet&>(evidence.output.certificate), k);
  verdict.measured.push_back({"left_components", sizes.size()});
  verdict.measured.push_back(
      {"largest_left_component",
       sizes.empty() ? 0 : *std::max_element(sizes.begin(), sizes.end())});
  return verdict;
}

}  // namespace lockstep
