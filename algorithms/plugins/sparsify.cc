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
  if (arguments.Find(kQuickPasses) && !arguments.Get(kByClusters))
    FailInput("--quick-passes needs --decompose");
  SparsifyOptions options =
      ReadSparsifyOptions(arguments, arguments.Get(kSmallPower));
  if (arguments.Get(kRandomized))
    options.constants = SparsityConstants::Kind::kPaper;
  return options;
}

Output RunSparsify(Network& net, const Input& input) {
  const Arguments& arguments = input.arguments;
  const SparsifyOptions options = OptionsOf(arguments);
  PassesResult result;
  if (arguments.Get(kByClusters)) {
    result = SparsifyByClusters(net, ReadPassOptions(arguments, options.k),
                                input.subset);
  } else {
    const SparseSet sparse =
        arguments.Get(kRandomized)
            ? SparsifyBySampling(net, options.k, input.subset)
            : Sparsify(net, options, input.subset);
    result = {.set = net.Publish(sparse.set), .effort = sparse.effort};
  }
  Figures figures = EffortFigures(result);
  figures.push_back(
      {"constants",
       std::string(kConstantsNames[static_cast<size_t>(options.constants)])});
  return {.set = std::move(result.set), .figures = std::move(figures)};
}

std::optional<Rounds> SparsifyBound(const Knowledge& known,
                                    const Arguments& arguments) {
  const SparsifyOptions options = OptionsOf(arguments);
  if (arguments.Get(kRandomized)) return SamplingRounds(known, options.k);
  if (!arguments.Get(kByClusters)) return SparsifyRounds(known, options);
  return SparsifyByClustersRounds(known, ReadPassOptions(arguments, options.k));
}

const Registration kSparsify({
    .name = "sparsify",
    .summary = "a set Q that is sparse in G^k and close to every node",
    .promise = "O(log n) members within k hops of any node, domination k^2+k",
    .parameters = {kSmallPower, kConstants, kFreeBits, kRandomized, kByClusters,
                   kQuickPasses},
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
    .rounds_bound = SparsifyBound,
});

}  // namespace
}  // namespace lockstep
