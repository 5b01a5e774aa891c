// The plugin `luby`; see mis/luby.h and mis/bitwise_luby.h.
//
// A whole priority is 3 ceil(log2 n) random bits, at least 16 and at most 32,
// followed by the ID. A node within ceil(k/2) hops of the set lies on no path
// of k edges between undecided nodes, and stops relaying.

#include <array>
#include <utility>

#include <lockstep/algorithms/mis/bitwise_luby.h>
#include <lockstep/algorithms/mis/luby.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

constexpr std::array<std::string_view, 2> kPriorityNames = {"whole", "bitwise"};
constexpr ChoiceParameter kPriorities = {
    .name = "priorities",
    .help =
        "send a long priority whole, or compare a short one bit by bit, which "
        "takes fewer bits and suits a narrow bandwidth",
    .choices = kPriorityNames,
    .default_is_null = true};

const Registration kLuby({
    .name = "luby",
    .summary = "a maximal independent set of G^k, by Luby's algorithm",
    .promise = "independence k+1, domination k",
    .parameters = {kPower, kPriorities},
    .guarantee = PowerMisGuarantee,
    .run = [](Network& net, const Input& input) -> Output {
      const uint64_t k = input.arguments.Get(kPower);
      LubyResult luby = input.arguments.Get(kPriorities) == "bitwise"
                            ? BitwiseLuby(net, k, input.subset)
                            : Luby(net, k, input.subset);
      return {.set = std::move(luby.set),
              .figures = {{"iterations", luby.iterations}}};
    },
    .verify = VerifyRulingSet,
});

}  // namespace
}  // namespace lockstep
