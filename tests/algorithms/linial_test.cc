#include <lockstep/algorithms/coloring/linial.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

TEST_CASE("each step of Linial's leaves a colouring of G^k, in its palette") {
  uint64_t steps_run = 0;
  for (uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph =
        seed % 3 == 0 ? RandomGraph(rng, 60)
                      : Generated(seed % 3 == 1 ? "tree:120" : "torus:9x11");
    const auto distance = AllDistances(graph);
    const uint64_t k = 1 + seed % 4;
    const NodeSet subset =
        RandomSet(rng, graph.nodes(), seed % 5 < 3 ? 1 : 0.5);
    TestNetwork test(graph, {.bandwidth = kBandwidths[seed / 3 % 3]});
    const Knowledge& known = test.net.knowledge();
    const auto steps = PlanLinial(known, k, uint64_t{1} << 40);
    REQUIRE(!steps.empty());

    // Colours that agree modulo the prime clash at the first point.
    PerNode<uint64_t> colors(graph.nodes());
    for (NodeIndex node = 0; node < graph.nodes(); ++node)
      colors.Collect()[node] = node * steps[0].prime + rng() % 2;
    for (const LinialStep& step : steps) {
      ReduceColors(test.net, k, {&step, 1}, subset, colors);
      ++steps_run;
      const auto color = colors.Collect();
      for (const NodeIndex node : subset.Members()) {
        REQUIRE(color[node] < step.colors_after());
        for (const NodeIndex other : Near(distance, node, subset, k))
          REQUIRE((color[other] == color[node]) == (other == node));
      }
    }
    CHECK(test.ledger.now() == LinialRounds(known, k, steps).count());
  }
  CHECK(steps_run > 240);
}

TEST_CASE("Linial's palette follows the degree, and hubs defeat it") {
  // D = 16. Cubics modulo 53 on 49 points come first, and then lines on 17.
  const auto grid = PlanLinial(Knowledge::For(1'000'000, 4), 2, 1'000'000);
  REQUIRE(grid.size() == 4);
  CHECK(grid[0].colors_after() == 49 * 53);
  CHECK(grid[1].colors_after() == 17 * 53);
  CHECK(grid[3].colors_after() == 17 * 23);
  CHECK(PlanLinial(Knowledge::For(1'000'000, 40), 2, 1'000'000).empty());
  CHECK(PlanLinial(Knowledge::For(1000, 3), 1'000'000'000, 1000).empty());
}

TEST_CASE("with Linial's colours, the digits' bound hardly depends on n") {
  const ArgumentTexts arguments = {
      {"k", "2"}, {"digits", "2"}, {"linial", "true"}};
  for (const uint64_t nodes : {uint64_t{1'000'000}, kMaxKnownNodes}) {
    const RunResult result =
        Verified("digit-ruling", Generated("grid:30x30"),
                 {.arguments = arguments, .known_nodes = nodes});
    CHECK(result.rounds_bound <= 100);
    CHECK(Number(result.guarantee, "domination") == 4);
    CHECK(Number(result.result, "palette") == 391);
  }
  const Graph star = Generated("star:100");
  CHECK(Verified("digit-ruling", star, {.arguments = arguments}).costs ==
        Verified("digit-ruling", star,
                 {.arguments = {{"k", "2"}, {"digits", "2"}}})
            .costs);
}

}  // namespace
}  // namespace lockstep::testing
