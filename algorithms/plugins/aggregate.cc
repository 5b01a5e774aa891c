// The plugin `aggregate`; see mis/aggregation.h.

#include <utility>

#include <lockstep/algorithms/mis/aggregation.h>
#include <lockstep/algorithms/verify/aggregates.h>
#include <lockstep/algorithms/verify/ruling_set.h>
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

Output RunAggregate(Network& net, const Input& input) {
  const uint64_t k = input.arguments.Get(kPower);
  MemberClusters clusters =
      input.has_columns()
          ? AggregateByScore(net, k, input.subset, input.Real(kScore),
                             input.arguments.Find(kFullIterations)
                                 .value_or(net.knowledge().id_bits))
          : AggregateAtRandom(net, k, input.subset);
  static_assert(kNoMember == Column::kNone);
  Output output = {.figures = {{"iterations", clusters.iterations}}};
  output.columns.push_back(
      {"member", Column::Kind::kId, std::move(clusters.member).Release()});
  return output;
}

const Registration kAggregate({
    .name = "aggregate",
    .summary = "clusters around a maximal independent set of G^k, which is "
               "greedy by the input scores if there are any",
    .promise = "independence k+1, domination k; each node names its nearest "
               "member, of several the smallest ID",
    .parameters = {kPower, kFullIterations},
    .guarantee = PowerMisGuarantee,
    .run = RunAggregate,
    .verify =
        [](const Evidence& evidence) {
          const Input& input = evidence.input;
          return VerifyAggregates(evidence, input.arguments.Get(kPower),
                                  input.has_columns()
                                      ? input.Real(kScore).Collect()
                                      : std::span<const double>());
        },
    .rounds_bound = [](const Knowledge& known,
                       const Arguments& arguments) -> std::optional<Rounds> {
      return AggregationRounds(known, arguments.Get(kPower));
    },
    .inputs = {kScore},
    .inputs_optional = true,
    .cluster_column = "member",
});

}  // namespace
}  // namespace lockstep
