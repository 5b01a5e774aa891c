// `aggregate --compact`, its verifier and its typed functions.
#include <any>
#include <map>
#include <tuple>

#include <lockstep/algorithms/verify/compact_clusters.h>

#include "tests/algorithms/plugins.h"

namespace lockstep::testing {
namespace {

// The three passes as a sequential solver makes them, in the order of the IDs.
std::vector<NodeIndex> SequentialCompact(const Graph& graph,
                                         const std::vector<NodeId>& ids,
                                         const NodeSet& kept) {
  std::vector<NodeIndex> order = kept.Members();
  std::ranges::sort(order, {}, [&](NodeIndex node) { return ids[node]; });
  std::vector<NodeIndex> root(graph.nodes(), kNoNode);
  for (const uint32_t least : {0, 2}) {
    const auto taken = [&](NodeIndex node) {
      return !kept.Contains(node) || root[node] != kNoNode;
    };
    std::vector<Edge> edges = EdgesOf(graph);
    std::erase_if(edges, [&](Edge e) { return taken(e.a) || taken(e.b); });
    const Graph rest = FromEdges(graph.nodes(), edges);
    const DistanceTable distance = AllDistances(rest);
    std::vector<NodeIndex> set;
    for (const NodeIndex node : order) {
      const auto far = [&](NodeIndex other) {
        return distance[node][other] > 2;
      };
      if (!taken(node) && std::ranges::all_of(set, far)) set.push_back(node);
    }
    for (const NodeIndex member : set) {
      if (rest.degree(member) < least) continue;
      root[member] = member;
      for (const NodeIndex node : rest.neighbors(member)) root[node] = member;
    }
  }
  std::vector<NodeIndex> joined = root;
  for (const NodeIndex node : order) {
    if (root[node] != kNoNode) continue;
    std::map<NodeIndex, int> edges;
    for (const NodeIndex other : graph.neighbors(node)) ++edges[root[other]];
    edges.erase(kNoNode);
    joined[node] = std::ranges::min_element(edges, {}, [&](const auto& entry) {
                     return std::tuple(-entry.second,
                                       std::ranges::count(root, entry.first),
                                       ids[entry.first]);
                   })->first;
  }
  return joined;
}

TEST_CASE("compact clusters with equal scores are a sequential pass's") {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph =
        seed % 4 == 0 ? Generated("grid:4x4x5") : RandomGraph(rng, 70);
    const NodeSet out = RandomSet(rng, graph.nodes(), seed % 3 == 0 ? 0.2 : 0);
    const RunOptions options = LeavingOut(
        out,
        {.arguments = {{"full-iterations", seed % 2 == 0 ? "1" : "9"}},
         .bandwidth = std::array<uint64_t, 3>{1, 32, kUnlimited}[rng() % 3],
         .ids = RandomIds(rng, graph.nodes())});
    CHECK(CompactAggregate(graph, std::vector<double>(graph.nodes()), options)
              .value()
              .member_of ==
          SequentialCompact(graph, options.ids, options.subset.value()));
  }
}

TEST_CASE("a compact cluster holds a path of two edges to its root") {
  for (uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 100);
    const NodeSet subset = RandomSet(rng, graph.nodes(), seed % 2 ? 0.5 : 1);
    const std::vector<NodeIndex> root =
        CompactAggregate(graph, {.seed = seed, .subset = subset})->member_of;
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      if (root[node] == kNoNode) {
        CHECK(!subset.Contains(node));
        continue;
      }
      CHECK(subset.Contains(root[node]));
      const auto leads_on = [&](NodeIndex next) {
        return root[next] == root[node] &&
               (next == root[node] ||
                FindArc(graph, next, root[node]) != graph.arcs());
      };
      CHECK((node == root[node] ||
             std::ranges::any_of(graph.neighbors(node), leads_on)));
    }
  }
}

TEST_CASE("the verifier of compact clusters names what is wrong") {
  const Graph graph = Generated("grid:12x12");
  const RunOptions options = {.arguments = {{"k", "2"}, {"compact", "true"}}};
  RunResult result = Verified("aggregate", graph, options);
  const auto failure = [&] {
    return Reverified("aggregate", graph, options, result);
  };
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    uint32_t& root = result.output.columns[0].values[node];
    root ^= 1;
    CHECK(failure().starts_with("node '" + std::to_string(node) + "' names"));
    root ^= 1;
  }
  auto& sets = std::any_cast<CompactSets&>(result.output.certificate);
  sets.second.Erase(sets.second.Members().front());
  CHECK(failure().starts_with("in the second pass, "));
  sets.first.Erase(sets.first.Members().front());
  CHECK(failure().starts_with("in the first pass, "));
}

TEST_CASE("compact clusters are refused unless k is 2") {
  const absl::Status status =
      Aggregate(Generated("path:3"), 3, {.arguments = {{"compact", "true"}}})
          .status();
  CHECK(absl::IsInvalidArgument(status));
  CHECK(OptionOf(status) == "compact");
}

}  // namespace
}  // namespace lockstep::testing
