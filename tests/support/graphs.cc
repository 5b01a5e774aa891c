#include "tests/support/graphs.h"

#include <algorithm>
#include <numeric>

#include <lockstep/engine/graph/generators.h>

namespace lockstep::testing {

Graph Generated(std::string_view spec) { return Generate(spec).value(); }

Graph FromEdges(NodeIndex nodes, const std::vector<Edge>& edges) {
  return GraphFromEdges(nodes, edges).value();
}

std::vector<Edge> EdgesOf(const Graph& graph) {
  std::vector<Edge> edges;
  for (NodeIndex a = 0; a < graph.nodes(); ++a) {
    for (const NodeIndex b : graph.neighbors(a)) {
      if (a < b) edges.push_back({a, b});
    }
  }
  return edges;
}

Graph RandomGraph(Rng& rng, NodeIndex most_nodes) {
  const auto below = [&](uint64_t bound) {
    return static_cast<NodeIndex>(rng() % bound);
  };
  const NodeIndex nodes = 1 + below(most_nodes);
  const NodeIndex shape = below(5);
  std::vector<Edge> edges;
  for (NodeIndex node = 1; node < nodes; ++node) {
    if (shape == 0 && below(3) != 0) edges.push_back({node, below(nodes)});
    if (shape == 1 || shape == 2) {
      for (NodeIndex i = shape == 1 ? 2 : 7; i > 0; --i) {
        edges.push_back({node, below(nodes)});
      }
    }
    if (shape == 3) {
      edges.push_back({node, node - 1 - below(std::min(node, 3U))});
      if (below(4) == 0) edges.push_back({node, node - 1});
    }
    if (shape == 4) {
      edges.push_back({node, below(std::min(node, 3U))});
      if (below(2) == 0) edges.push_back({node, below(nodes)});
    }
  }
  const auto place = RandomIds(rng, nodes);
  for (Edge& edge : edges) edge = {place[edge.a], place[edge.b]};
  return FromEdges(nodes, edges);
}

NodeSet RandomSet(Rng& rng, NodeIndex nodes, double chance) {
  NodeSet set(nodes);
  for (NodeIndex node = 0; node < nodes; ++node) {
    if (std::bernoulli_distribution(chance)(rng)) set.Insert(node);
  }
  return set;
}

NodeSet SetOf(NodeIndex nodes, const std::vector<NodeIndex>& members) {
  NodeSet set(nodes);
  for (const NodeIndex member : members) set.Insert(member);
  return set;
}

std::vector<uint32_t> RandomIds(Rng& rng, NodeIndex nodes) {
  std::vector<uint32_t> ids(nodes);
  std::iota(ids.begin(), ids.end(), 0);
  std::shuffle(ids.begin(), ids.end(), rng);
  return ids;
}

DistanceTable AllDistances(const Graph& graph) {
  DistanceTable table(graph.nodes(),
                      std::vector<uint64_t>(graph.nodes(), kUnreachable));
  for (NodeIndex from = 0; from < graph.nodes(); ++from) {
    std::vector<NodeIndex> layer = {from};
    for (uint64_t distance = 0; !layer.empty(); ++distance) {
      std::vector<NodeIndex> next;
      for (const NodeIndex node : layer) {
        if (table[from][node] != kUnreachable) continue;
        table[from][node] = distance;
        const auto neighbors = graph.neighbors(node);
        next.insert(next.end(), neighbors.begin(), neighbors.end());
      }
      layer = std::move(next);
    }
  }
  return table;
}

}  // namespace lockstep::testing
