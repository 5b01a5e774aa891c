// The plugin `aggregate` as typed functions, on the terms of sets.h.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <absl/status/statusor.h>

#include <lockstep/engine/plugin/run.h>

namespace lockstep {

// A maximal independent set of G^k, and a connected cluster of radius at most k
// around each member.
struct Aggregation {
  std::vector<NodeIndex> members;  // In increasing order.
  // Each node's nearest member; of several, the one with the smallest ID. It is
  // kNoNode if none is within k hops, which only `options.subset` can cause, or
  // if the node was left out.
  std::vector<NodeIndex> member_of;
  Costs costs;
  std::vector<PhaseCosts> phases;
};

// Around the set that MaximalIndependentSet finds with the same options.
absl::StatusOr<Aggregation> Aggregate(const Graph& graph, uint64_t k,
                                      const RunOptions& options = {});

// Around the set that sequential greedy picks by falling score, and among equal
// scores by rising ID, whatever the seed. Each node needs a finite score.
absl::StatusOr<Aggregation> Aggregate(const Graph& graph, uint64_t k,
                                      std::span<const double> scores,
                                      const RunOptions& options = {});

// Smaller and more even clusters, as algebraic multigrid wants them. Each is
// connected and has radius at most 2 around its member. Here members may be
// only two hops apart, and a node's member need not be its nearest.
// docs/solvers.md describes the method.
absl::StatusOr<Aggregation> CompactAggregate(const Graph& graph,
                                             const RunOptions& options = {});
absl::StatusOr<Aggregation> CompactAggregate(const Graph& graph,
                                             std::span<const double> scores,
                                             const RunOptions& options = {});

// Options under which the functions above leave `nodes` out altogether: they
// join no cluster, and no path leads through them. Replaces `options.subset`.
RunOptions LeavingOut(const NodeSet& nodes, RunOptions options = {});

// Each node's cluster as a number from 0, which is the position of its member
// in `members`; or kNoNode.
absl::StatusOr<std::vector<NodeIndex>> ClusterNumbers(
    const Graph& graph, const Aggregation& aggregation);

// The graph of the clusters. Node i is the cluster of members[i], and has that
// member's label. Two are adjacent if an edge joins them.
absl::StatusOr<Graph> CoarseGraph(const Graph& graph,
                                  const Aggregation& aggregation);

struct WeightedClusters {
  Graph graph;
  Buffer<double> weights;  // One for each of graph.targets().
};

// The same graph, in which an edge weighs as much as all the edges between its
// two clusters together. `weights` has one for each of graph.targets(), the
// same at both ends of an edge, as graph/weights.h makes them.
absl::StatusOr<WeightedClusters> WeightedCoarseGraph(
    const Graph& graph, const Aggregation& aggregation,
    std::span<const double> weights);

}  // namespace lockstep
