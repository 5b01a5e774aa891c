#include <set>

#include "tests/algorithms/plugins.h"

namespace lockstep::testing {
namespace {

TEST_CASE("luby finds an MIS of G^k on a subset, in 2k rounds an iteration") {
  for (uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 150);
    const uint64_t k = 1 + seed % 5;
    const NodeSet subset =
        RandomSet(rng, graph.nodes(), seed % 2 == 0 ? 1 : 0.4);
    const RunResult result = Verified(
        "luby", graph, {.arguments = Power(k), .seed = seed, .subset = subset});
    const auto distance = AllDistances(graph);
    CHECK(Independence(distance, *result.output.set) > k);
    CHECK(Domination(distance, *result.output.set, subset) <= k);
    const uint64_t iterations = Number(result.result, "iterations");
    CHECK(iterations <= 2 * result.knowledge.id_bits);
    CHECK(result.costs.rounds <= 2 * k * iterations);
    CHECK(result.costs.rounds + k >= 2 * k * iterations);
  }
}

TEST_CASE("luby's costs on a clique, by hand") {
  // All 8 send 16 + 3 bits to 7; then the winner beeps.
  const Graph clique = Generated("clique:8");
  CHECK(Verified("luby", clique).costs == Costs{2, 2, 56 + 7, 56 * 19 + 7, 19});
  // For k = 2 the 7 losers pass on the priority, and then the beep.
  CHECK(Verified("luby", clique, {.arguments = Power(2)}).costs ==
        Costs{4, 4, 105 + 56, 105 * 19 + 56, 19});
  CHECK(Verified("luby", clique, {.bandwidth = 8}).costs ==
        Costs{4, 4, 3 * 56 + 7, 56 * 19 + 7, 8});
}

TEST_CASE("bitwise priorities give an MIS, in one-bit messages up to k = 2") {
  for (uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 150);
    const uint64_t k = 1 + seed % 4;
    RunOptions options = {.arguments = Power(k),
                          .seed = seed,
                          .subset = RandomSet(rng, graph.nodes(), 0.7)};
    options.arguments["priorities"] = "bitwise";
    const RunResult result = Verified("luby", graph, options);
    const auto distance = AllDistances(graph);
    CHECK(Independence(distance, *result.output.set) > k);
    CHECK(Domination(distance, *result.output.set, *options.subset) <= k);
    CHECK(Number(result.result, "iterations") <= 3 * result.knowledge.id_bits);
    if (k <= 2) CHECK(result.costs.max_edge_bits <= 1);
  }
}

TEST_CASE("bitwise priorities save rounds and bits on a narrow bandwidth") {
  const Graph graph = Generated("gnm:n=2000,m=8000");
  const Costs whole = Verified("luby", graph, {.bandwidth = 1}).costs;
  const Costs bitwise =
      Verified("luby", graph,
               {.arguments = {{"priorities", "bitwise"}}, .bandwidth = 1})
          .costs;
  CHECK(3 * bitwise.rounds < whole.rounds);
  CHECK(10 * bitwise.bits < whole.bits);
}

TEST_CASE("every node of a clique wins under some seed") {
  const Graph clique = Generated("clique:8");
  std::set<NodeIndex> winners;
  for (uint64_t seed = 0; seed < 80; ++seed) {
    winners.insert(
        Verified("luby", clique, {.seed = seed}).output.set->Members().at(0));
  }
  CHECK(winners.size() == 8);
}

TEST_CASE("k beyond the diameter leaves one member per component") {
  const Graph graph = FromEdges(7, {{0, 1}, {1, 2}, {3, 4}, {4, 5}});
  const RunResult result =
      Verified("luby", graph, {.arguments = Power(1'000'000'000)});
  CHECK(Number(result.result, "size") == 3);
  CHECK(result.costs.rounds > 1'000'000'000);
  CHECK(result.costs.active_rounds <= 6);
}

}  // namespace
}  // namespace lockstep::testing
