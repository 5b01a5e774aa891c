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
        "fix seeds on spanning trees, which is quicker where the diameter is "
        "small"};
constexpr std::array<std::string_view, 2> kMisNames = {"rounding", "greedy"};
constexpr ChoiceParameter kFinalMis = {
    .name = "mis",
    .help = "the last step; greedy is quick, but has no polylogarithmic bound",
    .choices = kMisNames};

Output RunDetRuling(Network& net, const Input& input) {
  const Arguments& arguments = input.arguments;
  const uint64_t k = arguments.Get(kSmallPower);
  DetRulingResult result =
      DetRulingSet(net,
                   {k,
                    !arguments.Get(kNoDecompose),
                    arguments.Get(kFinalMis) == "greedy",
                    {ReadSparsifyOptions(arguments, k - 1)}},
                   input.subset);
  return {.set = std::move(result.set),
          .figures = {{"sparse_size", result.sparse_size},
                      {"stages", result.effort.stages},
                      {"blocks_tried", result.effort.blocks_tried},
                      {"passes", result.passes}}};
}

const Registration kDetRuling({
    .name = "det-ruling",
    .summary = "a deterministic ruling set of G^k, by sparsification",
    .promise = "independence k+1, domination k^2",
    .parameters = {kSmallPower, kNoDecompose, kFinalMis, kConstants, kFreeBits},
    .guarantee =
        [](const Input& input) {
          const uint64_t k = input.arguments.Get(kSmallPower);
          return RulingGuarantee(k + 1, k * k);
        },
    .run = RunDetRuling,
    .verify = VerifyRulingSet,
});

}  // namespace
}  // namespace lockstep
