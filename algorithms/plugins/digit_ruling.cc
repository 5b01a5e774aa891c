// The plugin `digit-ruling`; see ruling/digit_ruling.h and coloring/linial.h.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/coloring/linial.h>
#include <lockstep/algorithms/ruling/digit_ruling.h>
#include <lockstep/algorithms/verify/coloring.h>
#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>
#include <lockstep/engine/plugin/fault_refusal.h>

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
constexpr FlagParameter kLinial = {
    .name = "linial",
    .help =
        "first shorten the IDs by Linial's colouring of G^k, which helps if "
        "the degree is small"};

// Only the nodes of the subset need one.
constexpr InputColumn kGivenColor = {
    .name = "color", .may_be_empty = true, .most = uint64_t{1} << 48};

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
        "color", &input.subset,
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
  for (const NodeIndex node : input.subset.Members()) {
    if (colors[node] == Column::kNoWide)
      return absl::StrCat(Spell("input"), " has no colour for the node ",
                          verify::Name(graph, node));
  }
  const auto clash = verify::FindColorClash(graph, input.subset, colors, k);
  if (!clash) return "";
  return absl::StrCat(Spell("input"), " is no colouring of G^", k,
                      ": the nodes ", verify::Name(graph, clash->first),
                      " and ", verify::Name(graph, clash->second),
                      " both have the colour ", colors[clash->first]);
}

uint64_t BaseOf(uint64_t colors, const Arguments& arguments) {
  const auto base = arguments.Find(kBase);
  const auto digits = arguments.Find(kDigits);
  if (!digits) return base.value_or(2);
  if (base)
    FailInput("digits",
              "give either " + Spell("base") + " or " + Spell("digits"));
  auto least = static_cast<uint64_t>(
      std::pow(static_cast<double>(colors), 1 / static_cast<double>(*digits)));
  for (least = std::max<uint64_t>(least, 2);
       DigitCount(colors, least) > *digits;)
    ++least;
  return least;
}

// What every node works out before the first round.
struct DigitPlan {
  DigitPlan(const Knowledge& known, const Arguments& arguments)
      : k(arguments.Get(kPower)), colors(PaletteSize(known)) {
    if (arguments.Get(kLinial)) linial = PlanLinial(known, k, colors);
    if (!linial.empty()) colors = linial.back().colors_after();
    base = BaseOf(colors, arguments);
  }

  uint64_t k;
  std::vector<LinialStep> linial;
  uint64_t colors;  // After those steps.
  uint64_t base;
};

Output RunDigitRuling(Network& net, const Input& input) {
  const DigitPlan plan(input.knowledge, input.arguments);
  PerNode<uint64_t> colors = StartingColors(net, input);
  ReduceColors(net, plan.k, plan.linial, input.subset, colors);
  Output output = {.set = DigitRulingSet(net, plan.k, input.subset, colors,
                                         plan.colors, plan.base),
                   .figures = {{"base", plan.base}}};
  if (input.arguments.Get(kLinial)) {
    output.figures.push_back({"linial_steps", uint64_t{plan.linial.size()}});
    output.figures.push_back({"palette", plan.colors});
  }
  return output;
}

const FaultRefusal kDigitRulingFaults(
    "digit-ruling", [](const Arguments& arguments) {
      return arguments.Get(kLinial)
                 ? Spell("linial") + " relies on every message arriving"
                 : "";
    });

const Registration kDigitRuling({
    .name = "digit-ruling",
    .summary =
        "a deterministic ruling set of G^k, by comparing the IDs' digits",
    .promise = "independence k+1, domination k * ceil(log_base n); with "
               "input or Linial's colours, their range in place of n",
    .parameters = {kPower, kBase, kDigits, kLinial},
    .guarantee =
        [](const Input& input) {
          const DigitPlan plan(input.knowledge, input.arguments);
          return RulingGuarantee(plan.k + 1,
                                 plan.k * DigitCount(plan.colors, plan.base));
        },
    .run = RunDigitRuling,
    .verify = VerifyRulingSet,
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      const DigitPlan plan(known, arguments);
      return LinialRounds(known, plan.k, plan.linial) +
             DigitRulingRounds(plan.k, plan.colors, plan.base);
    },
    .inputs = {kGivenColor},
    .inputs_optional = true,
    .check_input = CheckGivenColors,
});

}  // namespace
}  // namespace lockstep
