#include <array>
#include <utility>

#include <lockstep/algorithms/mis/rounding_mis.h>
#include <lockstep/algorithms/power/neighborhoods.h>
#include <lockstep/algorithms/power/power_network.h>
#include <lockstep/algorithms/ruling/det_ruling.h>
#include <lockstep/algorithms/sparsify/parameters.h>
#include <lockstep/algorithms/verify/ruling_set.h>

namespace lockstep {
namespace {

NodeSet FinalMis(Network& net, const DetRulingOptions& options,
                 const NodeSet& candidates) {
  const Scope phase = net.Phase("mis");
  return options.greedy_mis ? GreedyMis(net, candidates)
                            : RoundingMis(net, candidates);
}

void AddPowerMis(Network& net, const DetRulingOptions& options,
                 const NodeSet& sparse, const Forest& trees,
                 DetRulingResult& result) {
  PowerNetwork power(net, trees, sparse);
  result.set |= FinalMis(power.net(), options, sparse);
  result.sparse_size += sparse.Count();
}

// The clusters' own lists stop at their borders, so these are learned afresh.
Forest NeighborhoodsOfSparseSet(Network& net, const DetRulingOptions& options,
                                const NodeSet& sparse) {
  const Scope phase = net.Phase("learn-ids");
  const SparsityConstants constants(options.sparsifier.sparsify.constants,
                                    net.knowledge());
  Forest trees = RootsOnly(net, sparse);
  for (uint64_t s = 0; s < options.k; ++s)
    trees = ExtendNeighborhoods(net, std::move(trees), constants.MostIds(s));
  return trees;
}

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

DetRulingResult DetRulingSet(Network& net, DetRulingOptions options,
                             const NodeSet& candidates) {
  if (options.k == 1)
    return {FinalMis(net, options, candidates), candidates.Count()};
  options.sparsifier.sparsify.k = options.k - 1;
  DetRulingResult result = {NodeSet(net.size())};
  if (!options.decompose) {
    const SparseSet sparse = [&] {
      const Scope phase = net.Phase("sparsify");
      return Sparsify(net, options.sparsifier.sparsify, candidates);
    }();
    AddPowerMis(net, options, sparse.set, *sparse.trees, result);
    result.effort = sparse.effort;
    return result;
  }

  // What a pass leaves is more than 2(k - 1) >= k from all that it chose.
  ClusterSparsifier sparsifier(net, options.sparsifier, candidates);
  do {
    const NodeSet sparse = sparsifier.Pass();
    AddPowerMis(net, options, sparse,
                NeighborhoodsOfSparseSet(net, options, sparse), result);
  } while (!sparsifier.done());
  result.passes = sparsifier.passes();
  result.effort = sparsifier.effort();
  return result;
}

}  // namespace lockstep
