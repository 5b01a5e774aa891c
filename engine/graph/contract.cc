#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/contract.h>
#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/graph/weights.h>

namespace lockstep {
namespace {

// The labels of some increasing nodes. They keep their order, even if only
// integers are left of labels that were sorted as texts.
Labels LabelsOf(const Labels& labels, std::span<const NodeIndex> nodes) {
  TextList texts;
  for (const NodeIndex node : nodes) texts.push_back(labels.Text(node));
  if (!labels.all_integers()) return {std::move(texts), LabelOrder::kBytewise};
  Buffer<uint64_t> magnitudes(nodes.size());
  NodeIndex negatives = 0;
  for (size_t i = 0; i < nodes.size(); ++i) {
    const auto integer = IntegerLabel::Parse(texts[i]);
    if (!integer) return {std::move(texts), LabelOrder::kNumeric};
    magnitudes[i] = integer->magnitude;
    negatives += integer->negative ? 1 : 0;
  }
  return {std::move(magnitudes), negatives};
}

// The edges that leave a cluster, from the end with the lower number.
EdgeChunks CrossingEdges(const Graph& graph,
                         std::span<const NodeIndex> numbers) {
  std::vector<EdgeAppender> appenders(ThreadCount());
  ParallelFor(graph.nodes(), 1 << 13, [&](size_t begin, size_t end) {
    EdgeAppender& edges = appenders[ThreadIndex()];
    for (auto node = static_cast<NodeIndex>(begin); node < end; ++node) {
      const NodeIndex own = numbers[node];
      for (const NodeIndex neighbor : graph.neighbors(node)) {
        const NodeIndex other = numbers[neighbor];
        if (own < other && other != kNoNode) edges.Add({own, other});
      }
    }
  });
  EdgeChunks chunks;
  for (EdgeAppender& edges : appenders) edges.MoveTo(chunks);
  return chunks;
}

}  // namespace

std::vector<NodeIndex> ClusterNames(const Graph& graph,
                                    std::span<const NodeIndex> cluster_of) {
  if (cluster_of.size() != graph.nodes()) {
    FailInput(absl::StrCat("the clusters are those of ", cluster_of.size(),
                           " nodes, but the graph has ", graph.nodes()));
  }
  NodeSet names(graph.nodes());
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const NodeIndex name = cluster_of[node];
    if (name == kNoNode) continue;
    if (name >= graph.nodes()) {
      FailInput(absl::StrCat("the cluster of node ", node, " is ", name,
                             ", which is no node"));
    }
    names.Insert(name);
  }
  return names.Members();
}

Graph Contract(const Graph& graph, std::span<const NodeIndex> cluster_of) {
  const std::vector<NodeIndex> names = ClusterNames(graph, cluster_of);
  return BuildGraph(CrossingEdges(graph, NumberClusters(names, cluster_of)),
                    LabelsOf(graph.labels(), names))
      .graph;
}

std::vector<NodeIndex> NumberClusters(std::span<const NodeIndex> names,
                                      std::span<const NodeIndex> cluster_of) {
  Buffer<NodeIndex> ranks(cluster_of.size());
  for (NodeIndex i = 0; i < names.size(); ++i) ranks[names[i]] = i;
  std::vector<NodeIndex> numbers(cluster_of.size());
  std::ranges::transform(cluster_of, numbers.begin(), [&](NodeIndex name) {
    return name == kNoNode ? kNoNode : ranks[name];
  });
  return numbers;
}

// Each sum is made once, in the order of the arcs, and then copied to the
// other end. So rounding depends on neither the end nor the threads.
Buffer<double> SumCrossingWeights(const Graph& graph,
                                  std::span<const double> weights,
                                  std::span<const NodeIndex> numbers,
                                  const Graph& coarse) {
  if (weights.size() != graph.arcs()) {
    FailInput(absl::StrCat("there are ", weights.size(), " weights, but ",
                           graph.edges(), " edges need one at each end"));
  }
  Buffer<double> sums(coarse.arcs());
  ArcIndex arc = 0;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      const double weight = weights[arc++];
      const NodeIndex other = numbers[neighbor];
      if (numbers[node] >= other || other == kNoNode) continue;
      sums[FindArc(coarse, numbers[node], other)] += weight;
    }
  }
  arc = 0;
  for (NodeIndex cluster = 0; cluster < coarse.nodes(); ++cluster) {
    for (const NodeIndex other : coarse.neighbors(cluster)) {
      double& sum = sums[arc++];
      if (other < cluster) sum = sums[FindArc(coarse, other, cluster)];
      if (std::isfinite(sum)) continue;
      FailInput("the weights between the clusters of " +
                Quoted(coarse.labels().Text(cluster)) + " and " +
                Quoted(coarse.labels().Text(other)) + " have no finite sum");
    }
  }
  return sums;
}

}  // namespace lockstep
