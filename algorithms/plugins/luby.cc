// The plugin `luby`; see mis/luby.h.

#include <utility>

#include <lockstep/algorithms/mis/luby.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

const Registration kLuby({
    .name = "luby",
    .summary = "a maximal independent set of G^k, by Luby's algorithm",
    .promise = "independence k+1, domination k",
    .parameters = {kPower},
    .guarantee = PowerMisGuarantee,
    .run = [](Network& net, const Input& input) -> Output {
      LubyResult luby = Luby(net, input.arguments.Get(kPower), input.subset);
      return {.set = std::move(luby.set),
              .figures = {{"iterations", luby.iterations}}};
    },
    .verify = VerifyRulingSet,
});

}  // namespace
}  // namespace lockstep
