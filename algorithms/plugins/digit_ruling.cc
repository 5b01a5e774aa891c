// The plugin `digit-ruling`; see ruling/digit_ruling.h.

#include <algorithm>
#include <cmath>

#include <lockstep/algorithms/ruling/digit_ruling.h>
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
    .help = "in place of --base: the least base that gives so few digits",
    .least = 1,
    .most = 64};

uint64_t BaseOf(const Knowledge& known, const Arguments& arguments) {
  const auto base = arguments.Find(kBase);
  const auto digits = arguments.Find(kDigits);
  if (!digits) return base.value_or(2);
  if (base) FailInput("give either --base or --digits");
  const uint64_t ids = known.nodes;
  auto least = static_cast<uint64_t>(
      std::pow(static_cast<double>(ids), 1 / static_cast<double>(*digits)));
  for (least = std::max<uint64_t>(least, 2); DigitCount(ids, least) > *digits;)
    ++least;
  return least;
}

const Registration kDigitRuling({
    .name = "digit-ruling",
    .summary =
        "a deterministic ruling set of G^k, by comparing the IDs' digits",
    .promise = "independence k+1, domination k * ceil(log_base n)",
    .parameters = {kPower, kBase, kDigits},
    .guarantee =
        [](const Input& input) {
          const uint64_t k = input.arguments.Get(kPower);
          return RulingGuarantee(
              k + 1, k * DigitCount(input.knowledge.nodes,
                                    BaseOf(input.knowledge, input.arguments)));
        },
    .run = [](Network& net, const Input& input) -> Output {
      PerNode<uint64_t> ids(net.size());
      net.Local(
          "color", nullptr,
          [](auto& node, uint64_t& color) { color = node.id(); }, ids);
      const uint64_t base = BaseOf(input.knowledge, input.arguments);
      return {
          .set = DigitRulingSet(net, input.arguments.Get(kPower), input.subset,
                                ids, net.knowledge().nodes, base),
          .figures = {{"base", base}}};
    },
    .verify = VerifyRulingSet,
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      return DigitRulingRounds(arguments.Get(kPower), known.nodes,
                               BaseOf(known, arguments));
    },
});

}  // namespace
}  // namespace lockstep
