#include <bit>

#include <lockstep/algorithms/decompose/hashed_color.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

TEST_CASE("a hashed colour equals its definition") {
  uint64_t left_out = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph =
        seed < 8 ? Generated("grid:2x100") : RandomGraph(rng, 120);
    const auto distance = AllDistances(graph);
    const NodeSet living =
        RandomSet(rng, graph.nodes(), seed % 2 == 0 ? 1 : 0.3);
    const uint64_t k = 1 + seed / 2 % 4;
    TestNetwork test(graph, {.ids = RandomIds(rng, graph.nodes()),
                             .bandwidth = kBandwidths[seed % 3]});
    const ColorClass color = HashedColor(test.net, k, seed, living);
    CHECK(test.ledger.now() ==
          HashedColorRounds(test.net.knowledge(), k).count());

    const uint64_t phases =
        DecompositionPlan(test.net.knowledge(), {.k = k}).phases;
    // The time and the ID of each living node's first token.
    std::vector first(graph.nodes(), std::pair(kUnreachable, NodeId{0}));
    for (const NodeIndex owner : living.Members()) {
      const uint64_t early = std::countr_zero(DelayHash(seed, test.id(owner)));
      const uint64_t delay = (4 * k + 1) * (phases - std::min(phases, early));
      for (const NodeIndex node : living.Members()) {
        first[node] = std::min(first[node],
                               {delay + distance[owner][node], test.id(owner)});
      }
    }
    for (const NodeIndex node : living.Members()) {
      const ClusterSeat& seat = color.seats.Collect()[node];
      REQUIRE((seat.level == first[node].first &&
               seat.cluster == first[node].second));
      const auto near = Near(distance, node, living, k);
      REQUIRE(color.members.Contains(node) ==
              std::none_of(near.begin(), near.end(), [&](NodeIndex other) {
                return first[other].second < seat.cluster;
              }));
    }
    REQUIRE((color.members - living).Empty());
    left_out += (living - color.members).Count();
  }
  CHECK(left_out > 0);
}

TEST_CASE("the methods of decompose") {
  const Graph graph = Generated("grid:10x60");
  const auto run = [&](const char* method, uint64_t seed) {
    return Verified(
        "decompose", graph,
        {.arguments = {{"k", "2"}, {"method", method}}, .seed = seed});
  };
  const RunResult plain = run("derandomized", 1);
  const RunResult hashed = run("hashed", 1);
  CHECK(hashed.costs == run("hashed", 2).costs);
  CHECK(run("random", 1).costs != run("random", 2).costs);
  CHECK(hashed.costs.rounds < 2000);
  CHECK(Number(hashed.guarantee, "colors") ==
        Number(plain.guarantee, "colors") + 10);

  // The run ends with the colours that it needs, and the bound counts them all.
  const uint64_t color = Number(plain.result, "derandomized_color_rounds");
  CHECK(plain.rounds_bound == color * Number(plain.guarantee, "colors"));
  CHECK(plain.costs.rounds == color * Number(plain.result, "colors"));
  CHECK(hashed.rounds_bound ==
        plain.rounds_bound.value() +
            10 * HashedColorRounds(plain.knowledge, 2).count());
}

TEST_CASE("derandomized colours finish what the cheap ones leave") {
  // So few nodes have only one or two cheap colours.
  uint64_t finished = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    const RunResult result =
        Verified("decompose", Generated(seed % 2 == 0 ? "path:2" : "path:4"),
                 {.arguments = {{"method", "random"}}, .seed = seed});
    finished += Number(result.result, "colors") > result.knowledge.id_bits;
  }
  CHECK(finished > 0);
}

}  // namespace
}  // namespace lockstep::testing
