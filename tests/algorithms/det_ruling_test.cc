#include <cmath>

#include <lockstep/algorithms/ruling/det_ruling.h>
#include <lockstep/algorithms/verify/ruling_set.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

TEST_CASE("det-ruling and sparsify --decompose verify, whatever the seed") {
  for (const char* spec :
       {"path:300", "grid:8x40", "tree:255", "geometric:n=300,d=12",
        "ba:n=250,m=3", "gnm:n=250,m=200"}) {
    const Graph graph = Generated(spec);
    for (uint64_t k = 1; k <= 4; ++k) {
      CAPTURE(std::string(spec));
      CAPTURE(k);
      RunOptions options = {.arguments = Power(k)};
      const RunResult first = Verified("det-ruling", graph, options);
      options.seed = 2;
      if (k == 3)
        CHECK(Verified("det-ruling", graph, options).output.set ==
              first.output.set);
      options.arguments["no-decompose"] = "true";
      options.arguments["mis"] = k % 2 == 0 ? "greedy" : "rounding";
      Verified("det-ruling", graph, options);
      if (k > 2) continue;
      const RunResult sparse = Verified(
          "sparsify", graph,
          {.arguments = {{"k", std::to_string(k)}, {"decompose", "true"}}});
      if (k == 2) CHECK(Number(sparse.result, "size") < graph.nodes());
    }
  }
}

TEST_CASE("a cluster's border keeps later colours from crowding it") {
  // A long chain of cliques: many clusters, each with stages that matter.
  std::vector<Edge> edges;
  for (NodeIndex a = 0; a < 1800; ++a) {
    for (NodeIndex b = a + 1; b < std::min(a + 31, 1800U); ++b)
      edges.push_back({a, b});
  }
  const RunResult result = Verified("sparsify", FromEdges(1800, edges),
                                    {.arguments = {{"decompose", "true"}}});
  // One stage per colour.
  CHECK(Number(result.result, "stages") >= 2);
}

TEST_CASE("a cluster that runs out of blocks waits for the next pass") {
  uint64_t most_passes = 0;
  const Graph graph = Generated("regular:n=200,d=60");
  for (uint64_t seed = 0; seed < 30; ++seed) {
    Rng rng(seed);
    TestNetwork test(graph, {.ids = RandomIds(rng, 200), .known_degree = 120});
    const NodeSet all = NodeSet::All(200);
    const DetRulingResult result =
        DetRulingSet(test.net, {2, true, true, {{.free_bits = 0}, 1}}, all);
    REQUIRE(CheckRulingSet(graph, result.set, all, 3, 4).failure.empty());
    most_passes = std::max(most_passes, result.passes);
  }
  CHECK(most_passes > 1);
}

TEST_CASE("a pass in which nobody waits is silent") {
  const Graph graph = Generated("geometric:n=300,d=40");
  TestNetwork test(graph);
  ClusterSparsifier sparsifier(test.net, {}, NodeSet::All(300));
  do {
    sparsifier.Pass();
  } while (!sparsifier.done());
  REQUIRE(sparsifier.effort().stages > 0);
  const Costs before = test.costs();
  CHECK(sparsifier.Pass().Empty());
  CHECK(test.costs() == before);
}

// The rounds of one pass for k = 3 without a limit on the bandwidth. Nothing in
// it depends on the diameter.
double PassBound(const Knowledge& known) {
  const tokens::Plan plan(known, 4, known.nodes);
  const double log_n = known.id_bits;
  const double wave = plan.horizon + 1;
  const double decompose =
      (plan.phases + 1.0) * (4.0 * plan.coloring.slots() + 5) * wave + 4;
  const double stages =
      2 * std::log2(static_cast<double>(known.max_degree) * 72 * log_n);
  const double sparsify = stages * (log_n * 4 * 2 * (wave + 2) + 6) + wave + 12;
  const double levels =
      std::log2(4.0 * static_cast<double>(known.max_degree) * 72 * log_n) + 1;
  const double slots = 8 * levels * log_n;
  const double mis = (64 * 2 * log_n + 2) * (levels * (4 * slots + 1) + 5) * 3;
  return static_cast<double>(plan.colors) * (decompose + sparsify) + 6 + mis;
}

TEST_CASE("det-ruling does not depend on the diameter") {
  const Graph path = Generated("path:4000");
  TestNetwork test(path, {.bandwidth = kUnlimited});
  const tokens::Plan plan(test.net.knowledge(), 4, 4000);
  REQUIRE(plan.horizon * 10 < 4000);
  uint64_t deepest = 0;
  uint64_t colors = 0;
  DetRulingOptions options = {.k = 3};
  options.sparsifier.observe_trees = [&](const Forest& forest) {
    ++colors;
    for (NodeIndex node = 0; node < 4000; ++node) {
      for (const Seat& seat : forest.Collect(node).seats) {
        // On a path, a tree's depth at a node is the distance to its root.
        deepest = std::max<uint64_t>(
            deepest, std::max(node, seat.tree) - std::min(node, seat.tree));
      }
    }
    CHECK(forest.bounds().depth == plan.horizon + 2);
  };
  const DetRulingResult result =
      DetRulingSet(test.net, options, NodeSet::All(4000));
  CHECK(CheckRulingSet(path, result.set, NodeSet::All(4000), 4, 9)
            .failure.empty());
  CHECK(colors >= 2);
  CHECK(result.effort.stages >= colors);
  CHECK(deepest > 2);
  CHECK(deepest <= plan.horizon + 2);
  CHECK(static_cast<double>(test.ledger.now()) <=
        static_cast<double>(result.passes) * PassBound(test.net.knowledge()));
}

}  // namespace
}  // namespace lockstep::testing
