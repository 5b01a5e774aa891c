// The plugin `det-ruling`; see ruling/det_ruling.h.

#include <array>
#include <utility>

#include <lockstep/algorithms/plugins/sparsify_parameters.h>
#include <lockstep/algorithms/ruling/det_ruling.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

constexpr FlagParameter kNoDecompose = {
    .name = "no-decompose",
    .help =
        "fix seeds on spanning trees, in rounds that depend on the diameter"};
constexpr std::array<std::string_view, 2> kMisNames = {"rounding", "greedy"};
constexpr ChoiceParameter kFinalMis = {
    .name = "mis",
    .help = "the last step; greedy is quick, but has no polylogarithmic bound",
    .choices = kMisNames};

DetRulingOptions DetRulingOptionsOf(const Arguments& arguments) {
  if (arguments.Get(kNoDecompose) && arguments.Find(kQuickPasses)) {
    FailOption("no-decompose", " makes a single pass, so it cannot go with " +
                                   Spell("quick-passes"));
  }
  const uint64_t k = arguments.Get(kSmallPower);
  return {k, !arguments.Get(kNoDecompose), arguments.Get(kFinalMis) == "greedy",
          ReadPassOptions(arguments, k - 1)};
}

Output RunDetRuling(Network& net, const Input& input) {
  PassesResult result =
      DetRulingSet(net, DetRulingOptionsOf(input.arguments), input.subset);
  Figures figures = EffortFigures(result);
  figures.insert(figures.begin(), {"sparse_size", result.sparse_size});
  return {.set = std::move(result.set), .figures = std::move(figures)};
}

const Registration kDetRuling({
    .name = "det-ruling",
    .summary = "a deterministic ruling set of G^k, by sparsification",
    .promise = "independence k+1, domination k^2",
    .parameters = {kSmallPower, kNoDecompose, kFinalMis, kConstants, kFreeBits,
                   kQuickPasses},
    .guarantee =
        [](const Input& input) {
          const uint64_t k = input.arguments.Get(kSmallPower);
          return RulingGuarantee(k + 1, k * k);
        },
    .run = RunDetRuling,
    .verify = VerifyRulingSet,
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      return DetRulingRounds(known, DetRulingOptionsOf(arguments));
    },
});

}  // namespace
}  // namespace lockstep
