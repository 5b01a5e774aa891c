#include <algorithm>
#include <cmath>

#include <lockstep/algorithms/ruling/digit_ruling.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

// Members with digit d beep in step dk, and the beep spreads for k steps. A
// member with a larger digit that hears it leaves.
struct CompareDigits {
  using Message = Beep;
  uint64_t k;
  uint64_t base;
  uint64_t unit;

  // `turns_relayed` is one more than the last digit that this node beeped for.
  void Step(auto& node, uint64_t color, Flag member, uint64_t& turns_relayed,
            Flag has_relayed) const {
    const uint64_t digit = color / unit % base;
    const uint64_t turn = node.step() / k;
    if (node.has_mail() && member && digit > (node.step() - 1) / k)
      node.SetOutput(member, false);
    const bool starts = member && digit + 1 < base;
    if (node.step() == 0 && starts && digit > 0) node.WakeAt(digit * k);

    const bool beeps = node.step() % k == 0
                           ? starts && digit == turn
                           : !has_relayed || turns_relayed <= turn;
    if (!beeps) return;
    node.Broadcast({});
    has_relayed = true;
    turns_relayed = turn + 1;
  }
};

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

uint64_t BaseOf(const Input& input) {
  const auto base = input.arguments.Find(kBase);
  const auto digits = input.arguments.Find(kDigits);
  if (!digits) return base.value_or(2);
  if (base) FailInput("give either --base or --digits");
  const uint64_t ids = input.knowledge.nodes;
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
              k + 1, k * DigitCount(input.knowledge.nodes, BaseOf(input)));
        },
    .run = [](Network& net, const Input& input) -> Output {
      PerNode<uint64_t> ids(net.size());
      net.Local(
          "color", nullptr,
          [](auto& node, uint64_t& color) { color = node.id(); }, ids);
      const uint64_t base = BaseOf(input);
      return {
          .set = DigitRulingSet(net, input.arguments.Get(kPower), input.subset,
                                ids, net.knowledge().nodes, base),
          .figures = {{"base", base}}};
    },
    .verify = VerifyRulingSet,
});

}  // namespace

uint64_t DigitCount(uint64_t colors, uint64_t base) {
  uint64_t digits = 0;
  for (; colors > 1; colors = CeilDiv(colors, base)) ++digits;
  return digits;
}

NodeSet DigitRulingSet(Network& net, uint64_t k, NodeSet candidates,
                       const PerNode<uint64_t>& colors, uint64_t color_count,
                       uint64_t base) {
  PerNode<uint64_t> turns_relayed(net.size());
  uint64_t unit = 1;
  for (uint64_t digit = DigitCount(color_count, base); digit > 0;
       --digit, unit *= base) {
    NodeSet has_relayed(net.size());
    net.Run("digits", CompareDigits{k, base, unit},
            {.budget = Rounds(k) * (base - 1), .starters = &candidates}, colors,
            candidates, turns_relayed, has_relayed);
  }
  return candidates;
}

}  // namespace lockstep
