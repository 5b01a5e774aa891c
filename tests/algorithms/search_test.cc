// Flooding, BFS and the election.

#include <lockstep/algorithms/trees/spanning_tree.h>

#include "tests/algorithms/plugins.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

TEST_CASE("flooding's costs, by hand") {
  // Node i improves i times, and sends once more at the start.
  CHECK(Verified("flood", Generated("path:4")).costs ==
        Costs{4, 4, 1 + 2 * 2 + 3 * 2 + 4, 30, 2});
  // With the smallest ID at the hub, each leaf sends twice.
  CHECK(Verified("flood", Generated("star:5")).costs == Costs{2, 2, 12, 36, 3});
}

TEST_CASE("flooding and BFS agree with brute force") {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 100);
    const auto distance = AllDistances(graph);
    const RunOptions options = {.ids = RandomIds(rng, graph.nodes()),
                                .subset = RandomSet(rng, graph.nodes(), 0.3)};
    const Output flood = Verified("flood", graph, options).output;
    const Output bfs =
        Verified("bfs", graph, {.arguments = {{"source", "0"}}}).output;
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      NodeIndex smallest = Column::kNone;
      for (const NodeIndex member : options.subset->Members()) {
        if (distance[node][member] == kUnreachable) continue;
        if (smallest == Column::kNone ||
            options.ids[member] < options.ids[smallest]) {
          smallest = member;
        }
      }
      REQUIRE(flood.columns[0].values[node] == smallest);
      REQUIRE(bfs.columns[1].values[node] ==
              std::min<uint64_t>(distance[0][node], Column::kNone));
    }
  }
}

TEST_CASE("BFS from a source sends one bit over each arc") {
  const RunOptions options = {.arguments = {{"source", "0"}}};
  CHECK(Verified("bfs", Generated("cycle:10"), options).costs ==
        Costs{6, 6, 20, 20, 1});
  const auto outside =
      RunAlgorithm(**FindAlgorithm("bfs"), Generated("path:3"),
                   {.arguments = options.arguments, .subset = SetOf(3, {1})});
  CHECK(absl::IsInvalidArgument(outside.status()));
}

TEST_CASE(
    "the election ends by itself in 3h + 2 steps, and every node knows h") {
  for (uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 120);
    const auto distance = AllDistances(graph);
    // A far larger known n shows that nothing waits for a budget.
    TestNetwork test(graph, {.ids = RandomIds(rng, graph.nodes()),
                             .known_nodes = 1'000'000});
    const NodeSet candidates = RandomSet(rng, graph.nodes(), 0.2);
    const SpanningTree tree = ElectLeaders(test.net, candidates);
    const auto places = tree.Collect();
    uint64_t tallest = 0;
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      uint64_t roots = 0;
      uint64_t height = 0;
      bool has_candidate = false;
      for (NodeIndex other = 0; other < graph.nodes(); ++other) {
        if (distance[node][other] == kUnreachable) continue;
        height = std::max<uint64_t>(height, places[other].depth);
        has_candidate |= candidates.Contains(other);
        if (places[other].parent != kNoPort) continue;
        ++roots;
        REQUIRE(places[node].depth == distance[node][other]);
        REQUIRE(places[node].root_is_candidate == candidates.Contains(other));
      }
      REQUIRE(roots == 1);
      REQUIRE(places[node].height == height);
      REQUIRE(places[node].root_is_candidate == has_candidate);
      tallest = std::max(tallest, height);
    }
    CHECK(test.ledger.now() == 3 * tallest + 2);
  }
}

TEST_CASE("the election's messages do not grow with the diameter of a grid") {
  const Graph grid = Generated("grid:150x150");
  CHECK(Verified("bfs", grid).costs.messages < 25 * grid.arcs());
}

}  // namespace
}  // namespace lockstep::testing
