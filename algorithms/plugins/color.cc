// The plugin `color`; see first_fit/first_fit.h.

#include <any>
#include <memory>
#include <utility>

#include <lockstep/algorithms/first_fit/first_fit.h>
#include <lockstep/algorithms/verify/first_fit.h>
#include <lockstep/engine/plugin/yielding.h>

namespace lockstep {
namespace {

constexpr InputColumn kColorScore = {.name = "score",
                                     .kind = InputColumn::Kind::kReal};

// The certificate of a run without input: the scores that the nodes drew.
using DrawnScores = std::shared_ptr<const PerNode<double>>;

DrawnScores DrawScores(Network& net) {
  PerNode<double> scores(net.size());
  net.Local(
      "draw", nullptr,
      [](auto& node, double& score) {
        score = static_cast<double>(node.random().Bits(53));
      },
      scores);
  return std::make_shared<const PerNode<double>>(std::move(scores));
}

Output RunColor(Network& net, const Input& input) {
  const DrawnScores drawn = input.has_columns() ? nullptr : DrawScores(net);
  PerNode<uint32_t> colors =
      FirstFitColors(net, input.arguments.Get(kPower), input.subset,
                     drawn ? *drawn : input.Real(kColorScore));
  static_assert(kNoColor == Column::kNone);
  Output output = {.certificate = drawn};
  output.columns.push_back(
      {"color", Column::Kind::kNumber, std::move(colors).Release()});
  return output;
}

Verdict VerifyColor(const Evidence& evidence) {
  const Input& input = evidence.input;
  const PerNode<double>& scores =
      input.has_columns()
          ? input.Real(kColorScore)
          : *std::any_cast<const DrawnScores&>(evidence.output.certificate);
  return VerifyFirstFit(evidence, input.arguments.Get(kPower),
                        scores.Collect());
}

const internal::YieldingRegistration kColorPlugin({
    .name = "color",
    .summary = "a colouring of G^k by first fit, in a random order or by "
               "falling input scores",
    .promise = "nodes within k hops differ; each has the smallest colour, from "
               "0, that no earlier node within k hops has",
    .parameters = {kPower},
    .guarantee = [](const Input& input) -> Figures {
      return {{"colors", MostFirstFitColors(input.knowledge,
                                            input.arguments.Get(kPower))}};
    },
    .run = RunColor,
    .verify = VerifyColor,
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      return FirstFitRounds(known, arguments.Get(kPower));
    },
    .inputs = {kColorScore},
    .inputs_optional = true,
});

}  // namespace
}  // namespace lockstep
