#include <utility>

#include <lockstep/algorithms/library/aggregates.h>
#include <lockstep/algorithms/library/power_run.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/graph/contract.h>

namespace lockstep {
namespace {

absl::StatusOr<Aggregation> RunForAggregates(const Graph& graph, uint64_t k,
                                             RunOptions options) {
  RunResult run =
      internal::RunOnPower("aggregate", graph, k, std::move(options));
  static_assert(Column::kNone == kNoNode);
  const Buffer<uint32_t>& named = run.output.columns.front().values;
  Aggregation result = {.member_of = {named.begin(), named.end()},
                        .costs = run.costs,
                        .phases = std::move(run.phases)};
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (named[node] == node) result.members.push_back(node);
  }
  return result;
}

RunOptions Compactly(RunOptions options) {
  options.arguments["compact"] = "true";
  return options;
}

void CheckMembers(const Graph& graph, const Aggregation& aggregation) {
  if (ClusterNames(graph, aggregation.member_of) != aggregation.members) {
    FailInput(
        "`members` must list the nodes that `member_of` names, in increasing "
        "order");
  }
}

}  // namespace

absl::StatusOr<Aggregation> Aggregate(const Graph& graph, uint64_t k,
                                      const RunOptions& options) {
  return Guarded([&] { return RunForAggregates(graph, k, options); });
}

absl::StatusOr<Aggregation> Aggregate(const Graph& graph, uint64_t k,
                                      std::span<const double> scores,
                                      const RunOptions& options) {
  return Guarded([&] {
    return RunForAggregates(graph, k,
                            internal::WithScores(graph, scores, options));
  });
}

absl::StatusOr<Aggregation> CompactAggregate(const Graph& graph,
                                             const RunOptions& options) {
  return Guarded([&] { return Aggregate(graph, 2, Compactly(options)); });
}

absl::StatusOr<Aggregation> CompactAggregate(const Graph& graph,
                                             std::span<const double> scores,
                                             const RunOptions& options) {
  return Guarded(
      [&] { return Aggregate(graph, 2, scores, Compactly(options)); });
}

RunOptions LeavingOut(const NodeSet& nodes, RunOptions options) {
  options.subset = NodeSet::All(nodes.universe()) - nodes;
  options.arguments["induced"] = "true";
  return options;
}

absl::StatusOr<std::vector<NodeIndex>> ClusterNumbers(
    const Graph& graph, const Aggregation& aggregation) {
  return Guarded([&]() -> absl::StatusOr<std::vector<NodeIndex>> {
    CheckMembers(graph, aggregation);
    return NumberClusters(aggregation.members, aggregation.member_of);
  });
}

absl::StatusOr<Graph> CoarseGraph(const Graph& graph,
                                  const Aggregation& aggregation) {
  return Guarded([&]() -> absl::StatusOr<Graph> {
    CheckMembers(graph, aggregation);
    return Contract(graph, aggregation.member_of);
  });
}

absl::StatusOr<WeightedClusters> WeightedCoarseGraph(
    const Graph& graph, const Aggregation& aggregation,
    std::span<const double> weights) {
  return Guarded([&]() -> absl::StatusOr<WeightedClusters> {
    Graph coarse = Require(CoarseGraph(graph, aggregation));
    Buffer<double> sums = SumCrossingWeights(
        graph, weights,
        NumberClusters(aggregation.members, aggregation.member_of), coarse);
    return WeightedClusters{std::move(coarse), std::move(sums)};
  });
}

}  // namespace lockstep
