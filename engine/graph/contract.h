// The graph of a clustering. Entry v of `cluster_of` is the node that names v's
// cluster, or kNoNode if v is in none. These functions throw an input
// Failure if it, or the weights, do not fit the graph.
#pragma once

#include <span>
#include <vector>

#include <lockstep/engine/graph/graph.h>

namespace lockstep {

// The nodes that name a cluster, in increasing order.
std::vector<NodeIndex> ClusterNames(const Graph& graph,
                                    std::span<const NodeIndex> cluster_of);

// A node for each of those, with its label. Two are adjacent if an edge joins
// their clusters.
Graph Contract(const Graph& graph, std::span<const NodeIndex> cluster_of);

// For each node, the position of its cluster's name in `names`, or kNoNode.
// `names` must be what ClusterNames gave.
std::vector<NodeIndex> NumberClusters(std::span<const NodeIndex> names,
                                      std::span<const NodeIndex> cluster_of);

// For each arc of `coarse`, which Contract made, the sum of the weights of the
// edges between its two clusters. `numbers` is from NumberClusters.
Buffer<double> SumCrossingWeights(const Graph& graph,
                                  std::span<const double> weights,
                                  std::span<const NodeIndex> numbers,
                                  const Graph& coarse);

}  // namespace lockstep
