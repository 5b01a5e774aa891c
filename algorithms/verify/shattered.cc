#include <algorithm>

#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/shattered.h>
#include <lockstep/algorithms/verify/union_find.h>

namespace lockstep {

// Two nodes within k hops are linked by a chain of neighbouring regions, each
// within k hops of the next.
std::vector<uint64_t> PowerComponentSizes(const Graph& graph,
                                          const NodeSet& nodes, uint64_t k) {
  const auto members = nodes.Members();
  if (members.empty()) return {};
  const auto nearest = verify::NearestSources(graph, members);
  verify::UnionFind pieces(graph.nodes());
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const verify::Nearest here = nearest[node];
    if (here.source == kNoNode || here.distance >= k) continue;
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (here.distance + nearest[neighbor].distance < k)
        pieces.Unite(here.source, nearest[neighbor].source);
    }
  }
  std::vector<uint64_t> sizes(graph.nodes());
  for (const NodeIndex member : members) ++sizes[pieces.Find(member)];
  std::erase(sizes, 0);
  return sizes;
}

uint64_t MostInOneComponent(const Graph& graph, const NodeSet& nodes,
                            const NodeSet& rim, const NodeSet& counted) {
  verify::UnionFind pieces(graph.nodes());
  for (const NodeIndex node : (nodes - rim).Members()) {
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (nodes.Contains(neighbor)) pieces.Unite(node, neighbor);
    }
  }
  std::vector<NodeIndex> counts(graph.nodes());
  NodeIndex most = 0;
  for (const NodeIndex node : counted.Members())
    most = std::max(most, ++counts[pieces.Find(node)]);
  return most;
}

}  // namespace lockstep
