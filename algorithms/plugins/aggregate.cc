// The plugin `aggregate`; see mis/aggregation.h and mis/compact_clusters.h.

#include <any>
#include <utility>

#include <lockstep/algorithms/mis/aggregation.h>
#include <lockstep/algorithms/mis/compact_clusters.h>
#include <lockstep/algorithms/verify/aggregates.h>
#include <lockstep/algorithms/verify/compact_clusters.h>
#include <lockstep/algorithms/verify/induced_graph.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/base/spelling.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

constexpr InputColumn kScore = {.name = "score",
                                .kind = InputColumn::Kind::kReal};
constexpr NumberParameter kFullIterations = {
    .name = "full-iterations",
    .help =
        "with input scores, the iterations in which all undecided nodes "
        "compare, and not only those near a change (default: log2 n)",
    .fallback = std::nullopt,
    .least = 1};
constexpr FlagParameter kCompact = {
    .name = "compact",
    .help =
        "for k = 2, smaller and more even clusters, as multigrid solvers "
        "want them"};
constexpr FlagParameter kInduced = {
    .name = "induced",
    .help =
        "leave out the nodes outside the subset altogether, so that they "
        "neither join a cluster nor relay"};

Figures AggregateGuarantee(const Input& input) {
  if (!input.arguments.Get(kCompact)) return PowerMisGuarantee(input);
  if (input.arguments.Get(kPower) != 2) {
    FailOption("compact", " needs " + Spell("k") + " to be 2");
  }
  return RulingGuarantee(2, 2);
}

Output RunAggregate(Network& net, const Input& input) {
  const NodeSet relays =
      input.arguments.Get(kInduced) ? input.subset : NodeSet::All(net.size());
  const auto choose = [&](const ClusterTask& task) {
    if (!input.has_columns()) return AggregateAtRandom(net, task);
    return AggregateByScore(net, task, input.Real(kScore),
                            input.arguments.Find(kFullIterations)
                                .value_or(net.knowledge().id_bits));
  };
  const auto table = [](PerNode<NodeId> members, uint64_t iterations) {
    static_assert(kNoMember == Column::kNone);
    Output output = {.figures = {{"iterations", iterations}}};
    output.columns.push_back(
        {"member", Column::Kind::kId, std::move(members).Release()});
    return output;
  };
  if (!input.arguments.Get(kCompact)) {
    MemberClusters clusters =
        choose({input.arguments.Get(kPower), input.subset, relays});
    return table(std::move(clusters.member), clusters.iterations);
  }
  CompactClusters clusters = AggregateCompactly(
      net, input.subset, relays,
      !input.has_columns() && !input.arguments.Get(kInduced), choose);
  Output output = table(std::move(clusters.root), clusters.iterations);
  output.certificate = CompactSets{std::move(clusters.first_set),
                                   std::move(clusters.second_set)};
  return output;
}

Verdict VerifyAggregatePlugin(const Evidence& evidence) {
  const Input& input = evidence.input;
  const std::span<const double> scores = input.has_columns()
                                             ? input.Real(kScore).Collect()
                                             : std::span<const double>();
  const auto verify_on = [&](const Graph& graph) {
    const Evidence seen = {graph, evidence.ids, input, evidence.guarantee,
                           evidence.output};
    if (!input.arguments.Get(kCompact)) {
      return VerifyAggregates(seen, input.arguments.Get(kPower), scores);
    }
    return VerifyCompactClusters(
        seen, std::any_cast<const CompactSets&>(evidence.output.certificate),
        scores);
  };
  return input.arguments.Get(kInduced)
             ? verify_on(verify::InducedGraph(evidence.graph, input.subset))
             : verify_on(evidence.graph);
}

const Registration kAggregate({
    .name = "aggregate",
    .summary = "clusters around a maximal independent set of G^k, which is "
               "greedy by the input scores if there are any",
    .promise = "independence k+1, domination k; each node names its nearest "
               "member, of several the smallest ID; if compact, independence "
               "2 and connected clusters of radius 2",
    .parameters = {kPower, kFullIterations, kCompact, kInduced},
    .guarantee = AggregateGuarantee,
    .run = RunAggregate,
    .verify = VerifyAggregatePlugin,
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      return arguments.Get(kCompact)
                 ? CompactRounds(known)
                 : AggregationRounds(known, arguments.Get(kPower));
    },
    .inputs = {kScore},
    .inputs_optional = true,
    .cluster_column = "member",
});

}  // namespace
}  // namespace lockstep
