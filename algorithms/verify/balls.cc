#include <numeric>

#include <lockstep/algorithms/verify/balls.h>
#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/algorithms/verify/ruling_set.h>

namespace lockstep {

Verdict VerifyBalls(const Evidence& evidence) {
  const Graph& graph = evidence.graph;
  const auto& rulers = evidence.output.columns.at(0).values;
  const auto components = verify::ComponentNames(graph);
  Output derived = {.set = NodeSet(graph.nodes())};
  std::string failure;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const NodeIndex ruler = rulers[node];
    if (ruler == node) derived.set->Insert(node);
    const bool right = evidence.input.subset.Contains(node)
                           ? ruler != kNoNode && rulers[ruler] == ruler &&
                                 components[ruler] == components[node]
                           : ruler == kNoNode;
    const bool agrees = !evidence.output.set ||
                        evidence.output.set->Contains(node) == (ruler == node);
    if (!(right && agrees) && failure.empty())
      failure =
          "node " + verify::Name(graph, node) + " is not in a proper ball";
  }
  Verdict verdict = VerifyRulingSet(
      {graph, evidence.ids, evidence.input, evidence.guarantee, derived});
  if (!failure.empty()) verdict.failure = failure;
  return verdict;
}

// Two nodes within k hops are linked by a chain of neighbouring regions, each
// within k hops of the next.
std::vector<uint64_t> PowerComponentSizes(const Graph& graph,
                                          const NodeSet& nodes, uint64_t k) {
  const auto members = nodes.Members();
  if (members.empty()) return {};
  const auto nearest = verify::NearestSources(graph, members);
  std::vector<NodeIndex> parents(graph.nodes());
  std::iota(parents.begin(), parents.end(), 0);
  const auto find = [&](NodeIndex node) {
    while (parents[node] != node) node = parents[node] = parents[parents[node]];
    return node;
  };
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const verify::Nearest here = nearest[node];
    if (here.source == kNoNode || here.distance >= k) continue;
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (here.distance + nearest[neighbor].distance >= k) continue;
      const NodeIndex root = find(here.source);
      parents[find(nearest[neighbor].source)] = root;
    }
  }
  std::vector<uint64_t> sizes(graph.nodes());
  for (const NodeIndex member : members) ++sizes[find(member)];
  std::erase(sizes, 0);
  return sizes;
}

}  // namespace lockstep
