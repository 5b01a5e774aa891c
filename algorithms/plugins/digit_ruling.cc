// The plugin `digit-ruling`; see ruling/digit_ruling.h.

#include <algorithm>
#include <cmath>
#include <string>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/ruling/digit_ruling.h>
#include <lockstep/algorithms/verify/coloring.h>
#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

constexpr NumberParameter kBase = {
    .name = "base",
    .help = "the base in which IDs are compared (default: 2)",
    .least = 2,
    .most = uint64_t{1} << 48};
constexpr NumberParameter kDigits = {
    .name = "digits",
    .help = "in place of a base: the least base that gives so few digits",
    .least = 1,
    .most = 64};

constexpr InputColumn kGivenColor = {.name = "color",
                                     .most = uint64_t{1} << 48};

// The size of the palette, gamma: the range of the input, or of the IDs.
uint64_t PaletteSize(const Knowledge& known) {
  const auto& range = known.input_range;
  return range ? range->most - range->least + 1 : known.nodes;
}

// Each node's colour, from 0.
PerNode<uint64_t> StartingColors(Network& net, const Input& input) {
  PerNode<uint64_t> colors(net.size());
  if (const auto& range = input.knowledge.input_range) {
    net.Local(
        "color", nullptr,
        [least = range->least](auto& /*node*/, uint64_t given,
                               uint64_t& color) { color = given - least; },
        input.Whole(kGivenColor), colors);
  } else {
    net.Local(
        "color", nullptr,
        [](auto& node, uint64_t& color) { color = node.id(); }, colors);
  }
  return colors;
}

std::string CheckGivenColors(const Graph& graph, const Input& input) {
  if (!input.has_columns()) return "";
  const uint64_t k = input.arguments.Get(kPower);
  const auto colors = input.Whole(kGivenColor).Collect();
  const auto clash = verify::FindColorClash(graph, input.subset, colors, k);
  if (!clash) return "";
  return absl::StrCat(Spell("input"), " is no colouring of G^", k,
                      ": the nodes ", verify::Name(graph, clash->first),
                      " and ", verify::Name(graph, clash->second),
                      " both have the colour ", colors[clash->first]);
}

uint64_t BaseOf(const Knowledge& known, const Arguments& arguments) {
  const auto base = arguments.Find(kBase);
  const auto digits = arguments.Find(kDigits);
  if (!digits) return base.value_or(2);
  if (base)
    FailInput("digits",
              "give either " + Spell("base") + " or " + Spell("digits"));
  const uint64_t colors = PaletteSize(known);
  auto least = static_cast<uint64_t>(
      std::pow(static_cast<double>(colors), 1 / static_cast<double>(*digits)));
  for (least = std::max<uint64_t>(least, 2);
       DigitCount(colors, least) > *digits;)
    ++least;
  return least;
}

const Registration kDigitRuling({
    .name = "digit-ruling",
    .summary =
        "a deterministic ruling set of G^k, by comparing the IDs' digits",
    .promise = "independence k+1, domination k * ceil(log_base n); with "
               "input colours, their range in place of n",
    .parameters = {kPower, kBase, kDigits},
    .guarantee =
        [](const Input& input) {
          const uint64_t k = input.arguments.Get(kPower);
          return RulingGuarantee(
              k + 1, k * DigitCount(PaletteSize(input.knowledge),
                                    BaseOf(input.knowledge, input.arguments)));
        },
    .run = [](Network& net, const Input& input) -> Output {
      const PerNode<uint64_t> colors = StartingColors(net, input);
      const uint64_t base = BaseOf(input.knowledge, input.arguments);
      return {
          .set = DigitRulingSet(net, input.arguments.Get(kPower), input.subset,
                                colors, PaletteSize(input.knowledge), base),
          .figures = {{"base", base}}};
    },
    .verify = VerifyRulingSet,
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      return DigitRulingRounds(arguments.Get(kPower), PaletteSize(known),
                               BaseOf(known, arguments));
    },
    .inputs = {kGivenColor},
    .inputs_optional = true,
    .check_input = CheckGivenColors,
});

}  // namespace
}  // namespace lockstep
