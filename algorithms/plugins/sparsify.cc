// The plugin `sparsify`; see sparsify.h.

#include <utility>
#include <vector>

#include <absl/strings/str_cat.h>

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

constexpr FlagParameter kStageDegrees = {
    .name = "stage-degrees",
    .help = "have the verifier measure the active degree after every stage"};

constexpr NumberParameter kMostBlocks = {
    .name = "most-blocks",
    .help =
        "blocks of seeds that a stage tries before it falls back to thinning; "
        "by default log n",
    .least = 0,
    .most = 1'000'000};

// The nodes that are active after a stage. Stage 0 is an iteration's start.
struct ActiveNodes {
  uint64_t iteration;
  uint32_t stage;
  NodeSet nodes;
};

SparsifyOptions OptionsOf(const Arguments& arguments) {
  if (arguments.Get(kStageDegrees) && arguments.Get(kByClusters)) {
    FailInput("stage-degrees", "clusters have stages of their own, so " +
                                   Spell("stage-degrees") + " cannot go with " +
                                   Spell("decompose"));
  }
  if (arguments.Get(kRandomized) && arguments.Get(kByClusters)) {
    FailOption("randomized",
               " fixes no seeds, so it cannot go with " + Spell("decompose"));
  }
  if (arguments.Find(kQuickPasses) && !arguments.Get(kByClusters))
    FailOption("quick-passes", " needs " + Spell("decompose"));
  for (const FlagParameter& other : {kRandomized, kByClusters}) {
    if (!arguments.Find(kMostBlocks) || !arguments.Get(other)) continue;
    FailOption("most-blocks",
               " limits the search on spanning trees, so it cannot go with " +
                   Spell(other.name));
  }
  SparsifyOptions options =
      ReadSparsifyOptions(arguments, arguments.Get(kSmallPower));
  options.most_blocks = arguments.Find(kMostBlocks);
  if (arguments.Get(kRandomized))
    options.constants = SparsityConstants::Kind::kPaper;
  return options;
}

Output RunSparsify(Network& net, const Input& input) {
  const Arguments& arguments = input.arguments;
  SparsifyOptions options = OptionsOf(arguments);
  std::vector<ActiveNodes> history;
  if (arguments.Get(kStageDegrees)) {
    options.after_stage = [&](uint64_t s, uint32_t stage, const NodeSet& active,
                              const NodeSet& /*sampled*/, const NodeSet& left) {
      if (stage == 1) history.push_back({s, 0, active});
      history.push_back({s, stage, left});
    };
  }
  PassesResult result;
  if (arguments.Get(kByClusters)) {
    result = SparsifyByClusters(net, ReadPassOptions(arguments, options.k),
                                input.subset);
  } else {
    options.after_stage = NotingDropouts(net, options.after_stage);
    const SparseSet sparse =
        arguments.Get(kRandomized)
            ? SparsifyBySampling(net, options.k, input.subset,
                                 options.after_stage)
            : Sparsify(net, options, input.subset);
    result = {.set = net.Publish(sparse.set), .effort = sparse.effort};
  }
  Figures figures = EffortFigures(result);
  figures.push_back(
      {"constants",
       std::string(kConstantsNames[static_cast<size_t>(options.constants)])});
  return {.set = std::move(result.set),
          .figures = std::move(figures),
          .certificate = std::move(history)};
}

Verdict VerifySparsify(const Evidence& evidence) {
  const SparsifyOptions options = OptionsOf(evidence.input.arguments);
  Verdict verdict = VerifySparseSet(evidence, options.k);
  const auto* history =
      std::any_cast<std::vector<ActiveNodes>>(&evidence.output.certificate);
  if (history == nullptr) return verdict;
  const SparsityConstants constants(options.constants,
                                    evidence.input.knowledge);
  for (const auto& [s, stage, nodes] : *history) {
    verdict.measured.push_back({absl::StrCat("active_degree_", s, "_", stage),
                                MostMembersNear(evidence.graph, nodes, s)});
    verdict.measured.push_back({absl::StrCat("active_bound_", s, "_", stage),
                                constants.ActiveDegreeBound(s) >> stage});
  }
  return verdict;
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
                   kQuickPasses, kStageDegrees, kMostBlocks},
    .guarantee = [](const Input& input) -> Figures {
      const SparsifyOptions options = OptionsOf(input.arguments);
      return {{"max_q_degree",
               SparsityConstants(options.constants, input.knowledge).cap()},
              {"domination", options.k * (options.k + 1)}};
    },
    .run = RunSparsify,
    .verify = VerifySparsify,
    .rounds_bound = SparsifyBound,
});

}  // namespace
}  // namespace lockstep
