// The plugin `sparsify`; see sparsify.h.

#include <utility>

#include <lockstep/algorithms/plugins/sparsify_parameters.h>
#include <lockstep/algorithms/sparsify/by_clusters.h>
#include <lockstep/algorithms/verify/sparse_set.h>

namespace lockstep {
namespace {

constexpr FlagParameter kRandomized = {
    .name = "randomized",
    .help = "sample at random, with the paper's constants; may rarely fail"};

constexpr FlagParameter kByClusters = {
    .name = "decompose",
    .help =
        "fix seeds in the clusters of a decomposition, whatever the diameter"};

SparsifyOptions OptionsOf(const Arguments& arguments) {
  if (arguments.Get(kRandomized) && arguments.Get(kByClusters)) {
    FailInput("--randomized fixes no seeds, so it cannot go with --decompose");
  }
  SparsifyOptions options =
      ReadSparsifyOptions(arguments, arguments.Get(kSmallPower));
  if (arguments.Get(kRandomized))
    options.constants = SparsityConstants::Kind::kPaper;
  return options;
}

Output RunSparsify(Network& net, const Input& input) {
  const SparsifyOptions options = OptionsOf(input.arguments);
  SparseSet sparse = {NodeSet(net.size())};
  uint64_t passes = 1;
  if (input.arguments.Get(kRandomized)) {
    sparse = SparsifyBySampling(net, options.k, input.subset);
  } else if (!input.arguments.Get(kByClusters)) {
    sparse = Sparsify(net, options, input.subset);
  } else {
    ClusterSparsifier sparsifier(net, {options}, input.subset);
    do {
      sparse.set |= sparsifier.Pass();
    } while (!sparsifier.done());
    sparse.effort = sparsifier.effort();
    passes = sparsifier.passes();
  }
  return {.set = net.Publish(sparse.set),
          .figures = {
              {"stages", sparse.effort.stages},
              {"blocks_tried", sparse.effort.blocks_tried},
              {"passes", passes},
              {"constants",
               std::string(
                   kConstantsNames[static_cast<size_t>(options.constants)])}}};
}

const Registration kSparsify({
    .name = "sparsify",
    .summary = "a set Q that is sparse in G^k and close to every node",
    .promise = "O(log n) members within k hops of any node, domination k^2+k",
    .parameters = {kSmallPower, kConstants, kFreeBits, kRandomized,
                   kByClusters},
    .guarantee = [](const Input& input) -> Figures {
      const SparsifyOptions options = OptionsOf(input.arguments);
      return {{"max_q_degree",
               SparsityConstants(options.constants, input.knowledge).cap()},
              {"domination", options.k * (options.k + 1)}};
    },
    .run = RunSparsify,
    .verify =
        [](const Evidence& evidence) {
          return VerifySparseSet(evidence,
                                 evidence.input.arguments.Get(kSmallPower));
        },
});

}  // namespace
}  // namespace lockstep
