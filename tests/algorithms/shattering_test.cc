#include <map>
#include <set>

#include <lockstep/algorithms/shattering/shattering.h>
#include <lockstep/algorithms/verify/ruling_set.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

uint64_t MessagesIn(const RunResult& result, std::string_view prefix) {
  uint64_t messages = 0;
  for (const PhaseCosts& phase : result.phases)
    messages += phase.name.starts_with(prefix) ? phase.costs.messages : 0;
  return messages;
}

TEST_CASE("post-shattering finishes what a short pre-shattering leaves") {
  std::map<std::string, uint64_t> most;
  uint64_t seed = 0;
  for (const char* spec :
       {"path:700", "grid:5x120", "geometric:n=400,d=7", "gnm:n=200,m=260"}) {
    const Graph graph = Generated(spec);
    for (uint64_t steps = 0; steps <= 4; ++steps) {
      for (const auto& variant :
           std::vector<std::pair<std::string, ArgumentTexts>>{
               {"power-mis", Power(1)},
               {"power-mis", Power(2)},
               {"power-mis", Power(3)},
               {"beta-ruling", {{"k", "2"}, {"beta", "3"}}},
               {"shattering-mis", {{"approach", "one-phase"}}},
               {"shattering-mis", {{"approach", "two-phase"}}}}) {
        RunOptions options = {.arguments = variant.second, .seed = ++seed};
        CAPTURE(seed);
        options.arguments["pre-steps"] = std::to_string(steps);
        if (seed % 5 == 0) options.bandwidth = kUnlimited;
        if (seed % 7 == 0) options.bandwidth = 8;
        const RunResult result = Verified(variant.first, graph, options);
        const uint64_t left = Number(result.result, "left_nodes");
        CHECK((left > 0) ==
              (MessagesIn(result, "post-shattering/ruling-set") > 0));
        CHECK((steps > 0) == (MessagesIn(result, "pre-shattering") > 0));
        CHECK(Number(result.result, "largest_left_component") <= left);
        for (const char* key : {"balls", "clusters", "colors", "attempts"})
          most[key] = std::max(most[key], Number(result.result, key));
        for (const char* phase :
             {"decompose", "clusters/executions", "clusters/gather"}) {
          most[phase] +=
              MessagesIn(result, std::string("post-shattering/") + phase);
        }
      }
    }
  }
  for (const auto& entry : most) {
    CAPTURE(entry.first);
    CHECK(entry.second >= 2);
  }
}

TEST_CASE("post-shattering is right on any graph, subset and bandwidth") {
  for (uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, seed % 2 == 0 ? 8 : 120);
    RunOptions options = {
        .arguments = {{"pre-steps", "0"}},
        .seed = seed,
        .threads = 1 + seed % 3,
        .bandwidth = std::array<uint64_t, 4>{1, 8, 32, kUnlimited}[seed % 4],
        .ids = RandomIds(rng, graph.nodes()),
        .subset = RandomSet(rng, graph.nodes(), 0.7)};
    Verified("shattering-mis", graph, options);
    options.arguments["k"] = std::to_string(1 + seed % 3);
    Verified("power-mis", graph, options);
  }
}

// Checks lem:ballgraph, and that the decomposition separates the balls in G.
void CheckBallGraph(const Graph& graph, const DistanceTable& distance,
                    uint64_t k, const NodeSet& undecided, const Balls& balls,
                    const Decomposition& decomposition) {
  REQUIRE((balls.members - undecided).Empty());
  const auto owners = balls.owners.Collect();
  std::vector<Edge> edges;
  for (const Edge edge : EdgesOf(graph)) {
    if (owners[edge.a] != kNoLabel && owners[edge.b] != kNoLabel)
      edges.push_back({owners[edge.a], owners[edge.b]});
  }
  const auto between_balls = AllDistances(FromEdges(graph.nodes(), edges));
  for (const NodeIndex a : balls.members.Members()) {
    REQUIRE(balls.rulers.Contains(owners[a]));
    for (const NodeIndex b : Near(distance, a, balls.members, 2 * k)) {
      REQUIRE(between_balls[owners[a]][owners[b]] <= distance[a][b]);
      for (const ColorClass& color : decomposition.colors) {
        if (!color.members.Contains(owners[a]) ||
            !color.members.Contains(owners[b]))
          continue;
        REQUIRE(color.seats.Collect()[owners[a]].cluster ==
                color.seats.Collect()[owners[b]].cluster);
      }
    }
  }

  // The carrier's merging changes nothing: the ball graph itself gives the
  // same.
  Ledger ledger(1);
  const Graph explicit_graph = FromEdges(graph.nodes(), edges);
  Network direct(explicit_graph, {},
                 Knowledge::For(graph.nodes(), graph.nodes()), ledger);
  const uint64_t log_nodes = direct.knowledge().id_bits;
  if (tokens::Plan(direct.knowledge(), 2 * k, log_nodes * log_nodes).phases !=
      decomposition.plan.phases)
    return;
  const Decomposition expected = Decompose(
      direct, {.k = 2 * k, .size_bound = log_nodes * log_nodes}, balls.rulers);
  REQUIRE(expected.colors.size() == decomposition.colors.size());
  for (size_t color = 0; color < expected.colors.size(); ++color) {
    REQUIRE(expected.colors[color].members ==
            decomposition.colors[color].members);
  }
}

TEST_CASE("the ball graph, short IDs, and executions that share a message") {
  uint32_t latest_adopted = 0;
  uint64_t failed_clusters = 0;
  for (uint64_t seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const Graph graph = Generated(seed % 2 == 0 ? "grid:4x150" : "path:600");
    const auto distance = AllDistances(graph);
    TestNetwork test(
        graph,
        {.bandwidth = 64, .seed = seed, .tuning = {.parallel_work = 2000}});
    ShatteringOptions options = {.k = 1 + seed % 3, .pre_steps = 2};
    bool first_attempt = true;
    options.observe = [&](const NodeSet& undecided, const Balls& balls,
                          const Decomposition& decomposition) {
      if (first_attempt) CHECK(balls.members == undecided);
      // At first so few steps that executions fail.
      options.executions.steps = std::exchange(first_attempt, false) ? 7 : 60;
      CheckBallGraph(graph, distance, options.k, undecided, balls,
                     decomposition);
    };
    options.executions.observe = [&](const Clusters& clusters,
                                     const NodeSet& named, const auto& channels,
                                     uint32_t executions,
                                     const PerNode<uint32_t>& adopted) {
      std::map<NodeId, std::multiset<NodeId>> short_ids;
      for (const NodeIndex node : named.Members())
        short_ids[clusters.homes.Collect()[node]].insert(
            channels.Collect()[node].short_id);
      for (const auto& cluster : short_ids) {
        NodeId expected = 0;
        for (const NodeId id : cluster.second) REQUIRE(id == expected++);
        const uint32_t choice = adopted.Collect()[cluster.first];
        failed_clusters += choice == 0 ? 1 : 0;
        if (executions >= 3) latest_adopted = std::max(latest_adopted, choice);
      }
    };
    const NodeSet all = NodeSet::All(graph.nodes());
    const uint64_t failed_before = failed_clusters;
    const ShatteringResult result = Shatter(test.net, options, all);
    REQUIRE(CheckRulingSet(graph, result.set, all, options.k + 1, options.k)
                .failure.empty());
    if (failed_clusters > failed_before) CHECK(result.attempts > 1);
  }
  CHECK(latest_adopted > 1);
  CHECK(failed_clusters > 0);
}

TEST_CASE(
    "two-phase measures distances inside a component, and one-phase in G") {
  // Leaves of a star are 2 apart in G, and each is a component by itself.
  const Graph star = Generated("star:10");
  RunOptions options = {.arguments = {{"pre-steps", "0"}},
                        .subset = NodeSet::All(10) - SetOf(10, {0})};
  options.arguments["approach"] = "two-phase";
  CHECK(Number(Verified("shattering-mis", star, options).result, "balls") == 9);
  options.arguments["approach"] = "one-phase";
  CHECK(Number(Verified("shattering-mis", star, options).result, "balls") == 1);
}

}  // namespace
}  // namespace lockstep::testing
