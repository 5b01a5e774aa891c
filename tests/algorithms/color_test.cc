// The plugin `color`, its verifier and its typed functions.
#include <set>

#include "tests/algorithms/plugins.h"

namespace lockstep::testing {
namespace {

using Colors = std::vector<uint32_t>;

Colors BruteFirstFit(const Graph& graph, uint64_t k,
                     const std::vector<double>& scores,
                     const RunOptions& options) {
  const DistanceTable distance = AllDistances(graph);
  std::vector<NodeIndex> order = options.subset.value().Members();
  std::ranges::sort(order, {}, [&](NodeIndex node) {
    return std::pair(-scores[node], options.ids[node]);
  });
  Colors colors(graph.nodes(), NodeColors::kNone);
  for (const NodeIndex node : order) {
    std::set<uint32_t> taken;
    for (const NodeIndex other : order) {
      if (distance[node][other] <= k) taken.insert(colors[other]);
    }
    for (colors[node] = 0; taken.contains(colors[node]);) ++colors[node];
  }
  return colors;
}

// A few hubs that share some of their leaves, so that their sets of colours
// have gaps, full words and empty words.
Graph OverlappingStars(Rng& rng) {
  constexpr NodeIndex kNodes = 330;
  std::vector<Edge> edges;
  const uint64_t hubs = 1 + rng() % 5;
  for (NodeIndex hub = 0; hub < hubs; ++hub) {
    const uint64_t percent = 20 + rng() % 81;
    for (auto leaf = static_cast<NodeIndex>(rng() % 150); leaf < kNodes;
         ++leaf) {
      if (rng() % 100 < percent) edges.push_back({hub, leaf});
    }
  }
  for (uint64_t more = rng() % 200; more > 0; --more) {
    edges.push_back({static_cast<NodeIndex>(rng() % kNodes),
                     static_cast<NodeIndex>(rng() % kNodes)});
  }
  return FromEdges(kNodes, edges);
}

TEST_CASE("colours are those of sequential first fit") {
  for (uint64_t seed = 0; seed < 360; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const bool hubs = seed % 9 == 0;
    const Graph graph = hubs ? OverlappingStars(rng) : RandomGraph(rng, 70);
    const uint64_t k = hubs ? 2 : 1 + rng() % 4;
    const RunOptions options = {
        .bandwidth = std::array<uint64_t, 4>{1, 7, 64, kUnlimited}[rng() % 4],
        .ids = RandomIds(rng, graph.nodes()),
        .subset = RandomSet(rng, graph.nodes(), seed % 4 == 0 ? 0.7 : 1)};
    std::vector<double> scores(graph.nodes());
    const uint64_t range = std::array{1, 3, 1000}[rng() % 3];
    for (double& score : scores) score = static_cast<double>(rng() % range) - 1;
    const NodeColors colors = Color(graph, k, scores, options).value();
    CHECK(colors.color_of == BruteFirstFit(graph, k, scores, options));
    std::set<uint32_t> used(colors.color_of.begin(), colors.color_of.end());
    used.erase(NodeColors::kNone);
    CHECK(colors.count == used.size());
    CHECK(colors.costs.max_edge_bits <= options.bandwidth);
  }
}

TEST_CASE("the seed decides the order of a colouring, and the threads do not") {
  const Graph graph = Generated("ba:n=20000,m=4");
  const NodeColors one = Color(graph, 2, {.threads = 1}).value();
  const NodeColors four = Color(graph, 2, {.threads = 4}).value();
  CHECK(one.color_of == four.color_of);
  CHECK(one.costs == four.costs);
  CHECK(one.color_of != Color(graph, 2, {.seed = 2})->color_of);
}

TEST_CASE("colouring G^2 takes about three messages a port, even round a hub") {
  const RunOptions local = {.bandwidth = kUnlimited};
  const Graph grid = Generated("grid:30x30");
  CHECK(Color(grid, 2, local)->costs.messages == 3 * grid.arcs());
  const Graph star = Generated("star:20000");
  const NodeColors colors = Color(star, 2, local).value();
  CHECK(colors.count == star.nodes());
  CHECK(colors.costs.messages < 4 * star.arcs());  // The hub asks once.
}

TEST_CASE("the verifier of colours accepts nothing but first fit") {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph =
        seed % 5 == 0 ? OverlappingStars(rng) : RandomGraph(rng, 30);
    const RunOptions options = {
        .arguments = Power(seed % 5 == 0 ? 2 : 1 + seed % 3),
        .subset = RandomSet(rng, graph.nodes(), 0.8)};
    RunResult result = Verified("color", graph, options);
    const auto node = static_cast<NodeIndex>(rng() % graph.nodes());
    result.output.columns[0].values[node] += rng() % 2 == 0 ? 1 : ~0U;
    CHECK(Reverified("color", graph, options, result)
              .starts_with("node '" + std::to_string(node) + "' has "));
  }
}

TEST_CASE("colours shorten the digits of digit-ruling") {
  const Graph graph = Generated("grid:40x40");
  const NodeColors colors = Color(graph, 2).value();
  RunOptions options = {.arguments = Power(2)};
  options.inputs.emplace().emplace_back(
      std::vector<uint64_t>(colors.color_of.begin(), colors.color_of.end()));
  CHECK(Number(Verified("digit-ruling", graph, options).guarantee,
               "domination") == 2 * 4);
}

}  // namespace
}  // namespace lockstep::testing
