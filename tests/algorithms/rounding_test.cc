#include <cmath>

#include <lockstep/algorithms/mis/rounding_mis.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

TEST_CASE("two IDs try the same slot in fewer than d trials") {
  const DefectiveColoring million(Knowledge::For(1 << 20, 16), 12);
  CHECK(million.slots() == 127);
  for (const auto& [a, b] :
       {std::pair(0, 1), {0, 127}, {5, 1'000'000}, {16'129, 32'258}}) {
    int collisions = 0;
    int repeats = 0;
    for (uint64_t trial = 0; trial < 127; ++trial) {
      collisions += million.Try(a, trial) == million.Try(b, trial);
      repeats += million.Try(a, trial) == million.Try(a, 5);
    }
    CHECK(collisions <= 2);
    CHECK(repeats <= 3);
  }
}

// The quantities of the analysis, from the graph and each node's own values.
struct RoundingSums {
  uint64_t edges = 0;
  long double utility = 0;
  long double cost = 0;
  uint64_t pair_weight = 0;  // Among the nodes at the current level.
  uint64_t same_slot_weight = 0;
};

RoundingSums SumUpRounding(const Graph& graph, uint32_t levels, uint32_t level,
                           const NodeSet& live,
                           std::span<const rounding::Own> own,
                           const PerPort<rounding::Peer>& peers) {
  RoundingSums sums;
  const auto x = [&](NodeIndex node) {
    return std::ldexp(static_cast<long double>(own[node].value()),
                      -static_cast<int>(levels));
  };
  const auto add_pair = [&](NodeIndex a, NodeIndex b, uint64_t weight) {
    sums.cost += static_cast<long double>(weight) * x(a) * x(b);
    if (level == levels || !own[a].At(level) || !own[b].At(level)) return;
    REQUIRE((own[a].committed && own[b].committed));
    sums.pair_weight += weight;
    if (own[a].slot == own[b].slot) sums.same_slot_weight += weight;
  };
  for (const NodeIndex node : live.Members()) {
    std::vector<NodeIndex> set;
    uint64_t in_degree = 0;
    for (Port port = 0; port < graph.degree(node); ++port) {
      const NodeIndex other = graph.neighbors(node)[port];
      if (!live.Contains(other)) continue;
      if (std::pair(own[other].degree, own[other].id) >
          std::pair(own[node].degree, own[node].id)) {
        ++sums.edges;
        add_pair(node, other, own[node].demand);
      } else {
        ++in_degree;
        if (peers.Collect(node)[port].in_my_set) set.push_back(other);
      }
    }
    for (size_t i = 0; i < set.size(); ++i) {
      sums.utility += static_cast<long double>(in_degree) * x(set[i]);
      for (size_t j = 0; j < i; ++j) add_pair(set[i], set[j], in_degree);
    }
  }
  return sums;
}

TEST_CASE("the invariants of local rounding") {
  uint64_t shared_slots = 0;
  uint64_t later_iterations = 0;
  for (uint64_t seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph =
        seed < 3 ? Generated("gnm:n=1500,m=30000") : RandomGraph(rng, 200);
    TestNetwork test(graph, {.ids = RandomIds(rng, graph.nodes()),
                             .bandwidth = kBandwidths[seed % 3]});
    const rounding::Plan plan(test.net.knowledge());
    const NodeSet subset = RandomSet(rng, graph.nodes(), 0.9);
    long double before = 0;
    uint64_t edges_before = 0;
    const NodeSet set = RoundingMis(
        test.net, subset,
        [&](uint32_t level, const NodeSet& live, const auto& own,
            const auto& peers) {
          const RoundingSums sums = SumUpRounding(graph, plan.levels, level,
                                                  live, own.Collect(), peers);
          const long double value =
              sums.utility -
              (2 - static_cast<long double>(level) / plan.levels) * sums.cost;
          if (level == 0) {
            // `before` is the last iteration's U - C.
            if (edges_before != 0)
              REQUIRE(static_cast<long double>(edges_before - sums.edges) >=
                      before - 1e-9);
            later_iterations += edges_before != 0;
            edges_before = sums.edges;
            REQUIRE(value >= static_cast<long double>(sums.edges) / 64);
          } else {
            REQUIRE(value >= before - 1e-9);
          }
          before = value;
          REQUIRE(sums.same_slot_weight * 2 * plan.levels <= sums.pair_weight);
          shared_slots += sums.same_slot_weight;
        });
    if (seed >= 3) {
      const auto distance = AllDistances(graph);
      CHECK(Independence(distance, set) >= 2);
      CHECK(Domination(distance, set, subset) <= 1);
    }
    if (seed % 3 == 2)
      CHECK(test.ledger.now() ==
            plan.iterations *
                (plan.levels * (4 * plan.coloring.slots() + 1) + 5));
  }
  CHECK(shared_slots > 0);
  CHECK(later_iterations > 0);
}

}  // namespace
}  // namespace lockstep::testing
