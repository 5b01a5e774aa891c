// The plugins and figures that the paper's experiments need.

#include <cstdlib>

#include <absl/strings/str_cat.h>

#include "tests/algorithms/plugins.h"

namespace lockstep::testing {
namespace {

uint64_t MostOthersNear(const DistanceTable& distance, const NodeSet& set,
                        uint64_t k, const NodeSet& nodes) {
  uint64_t most = 0;
  const auto members = set.Members();
  for (const NodeIndex node : nodes.Members()) {
    most = std::max<uint64_t>(
        most, std::ranges::count_if(members, [&](NodeIndex other) {
          return other != node && distance[node][other] <= k;
        }));
  }
  return most;
}

TEST_CASE("the samplers thin a crowd, and keep a member near every node") {
  const Graph graph = Generated("dumbbell:520");
  const DistanceTable distance = AllDistances(graph);
  for (const std::string name : {"gv-sample", "kp-sample"}) {
    for (const uint64_t k : {1, 2, 3}) {
      CAPTURE(name);
      CAPTURE(k);
      RunOptions options = {.arguments = Power(k), .seed = k};
      if (name == "kp-sample") options.arguments["factor"] = "2";
      RunResult result = Verified(name, graph, options);
      const NodeSet& set = *result.output.set;
      // A hub that drops out may keep all its leaves.
      const bool induced = name == "kp-sample" || k == 1;
      const char* figure = induced ? "max_induced_degree" : "max_q_degree";
      const uint64_t most = Number(result.guarantee, figure);
      CHECK(most <= (name == "gv-sample" && k == 1 ? 512 : 250));
      const uint64_t degree = MostOthersNear(
          distance, set, k, induced ? set : NodeSet::All(graph.nodes()));
      CHECK(degree <= most);
      CHECK(degree == Number(result.result, figure));
      CHECK(Domination(distance, set, NodeSet::All(graph.nodes())) <=
            Number(result.guarantee, "domination"));
      CHECK(Number(result.result, "stages") > (k == 1 ? 0 : 1));
      CHECK(result.costs.rounds == result.rounds_bound);
      // What the run itself promises excuses nothing.
      result.guarantee = {{figure, kUnreachable}, {"domination", kUnreachable}};
      for (const NodeSet& wrong :
           {NodeSet::All(graph.nodes()), NodeSet(graph.nodes())}) {
        result.output.set = wrong;
        CHECK(!Reverified(name, graph, options, result).empty());
      }
    }
  }
}

TEST_CASE("on G, gv-sample takes each node's chance from its own degree") {
  // A clique of 257 nodes, whose chance is 1/4, and one of 17, whose is 1/2,
  // each many times. Then 16 hubs that share 520 leaves, which are small.
  std::vector<Edge> edges;
  NodeIndex first = 0;
  for (const auto& [size, copies] : {std::pair(257U, 4), std::pair(17U, 60)}) {
    for (int copy = 0; copy < copies; ++copy, first += size) {
      for (NodeIndex a = 0; a < size; ++a) {
        for (NodeIndex b = 0; b < a; ++b)
          edges.push_back({first + a, first + b});
      }
    }
  }
  const NodeIndex hub = first;
  for (NodeIndex leaf = hub + 16; leaf < hub + 536; ++leaf) {
    for (NodeIndex i = 0; i < 16; ++i) edges.push_back({hub + i, leaf});
  }
  const RunResult result = Verified("gv-sample", FromEdges(hub + 536, edges));
  REQUIRE(Number(result.result, "stages") == 1);
  const auto members = result.output.set->Members();
  const auto kept = [&](NodeIndex begin, NodeIndex end) {
    return std::ranges::count_if(
        members, [&](NodeIndex node) { return node >= begin && node < end; });
  };
  CHECK(std::abs(kept(0, 4 * 257) - 257) < 60);
  CHECK(std::abs(kept(4 * 257, hub) - 510) < 70);
  CHECK(kept(hub, hub + 16) == 0);
  CHECK(kept(hub + 16, hub + 536) == 520);
}

TEST_CASE("gv-sample's claim allows the stages that it takes, and no more") {
  const Graph graph = Generated("path:2");
  for (const uint64_t nodes : {1000ULL, 1000000ULL, 1ULL << 48}) {
    for (uint64_t degree = 1; degree < nodes; degree += degree / 2 + 1) {
      for (const uint64_t k : {1, 2, 3}) {
        CAPTURE(nodes);
        CAPTURE(degree);
        CAPTURE(k);
        const RunResult result = Verified("gv-sample", graph,
                                          {.arguments = Power(k),
                                           .known_nodes = nodes,
                                           .known_degree = degree});
        const uint64_t reach =
            Number(result.result, "stages") * (k == 1 ? 1 : 2 * k);
        // On G, rounding the degree down can save a stage.
        CHECK(Number(result.guarantee, "domination") - reach <=
              (k == 1 ? 1 : 0));
      }
    }
  }
}

TEST_CASE("an MIS by colours is the same at every bandwidth") {
  const Graph graph = Generated("grid:5x40");
  const DistanceTable distance = AllDistances(graph);
  uint64_t most_colors = 0;
  for (const char* method : {"derandomized", "hashed", "random"}) {
    CAPTURE(method);
    RunOptions options = {.arguments = {{"method", method}},
                          .bandwidth = kUnlimited};
    const RunResult local = Verified("decomposition-mis", graph, options);
    const NodeSet& set = *local.output.set;
    CHECK(Independence(distance, set) == 2);
    CHECK(Domination(distance, set, NodeSet::All(graph.nodes())) == 1);
    // A cluster's edges travel in one message.
    CHECK(local.costs.max_edge_bits > 100);
    most_colors = std::max(most_colors, Number(local.result, "colors"));

    options.bandwidth = 16;
    const RunResult narrow = Verified("decomposition-mis", graph, options);
    CHECK(narrow.output.set->Members() == set.Members());
    CHECK(narrow.costs.max_edge_bits <= 16);
  }
  CHECK(most_colors > 1);
}

RunOptions BetweenLeaves(bool broadcast) {
  RunOptions options = {
      .arguments = {{"k", "3"}, {"leaves", "true"}, {"constants", "paper"}},
      .bandwidth = kUnlimited,
      .known_nodes = 512,
      .edge_load = true};
  if (broadcast) options.arguments["broadcast"] = "true";
  return options;
}

uint64_t DeliveryLoad(const RunResult& result) {
  REQUIRE(result.phases.back().name == "deliver");
  return result.edge_load.value_or(EdgeLoad{})
      .phase_bits.at(result.phases.size() - 1);
}

TEST_CASE("the heaviest edge of a dumbbell carries all that crosses it") {
  for (const uint64_t side : {4, 9}) {
    const Graph graph = Generated(absl::StrCat("dumbbell:", side));
    const RunResult each = Verified("q-message", graph, BetweenLeaves(false));
    CHECK(Number(each.result, "deliveries") == 2 * side * (2 * side - 1));
    // Each way, for each sender and each receiver: a bit and the message.
    CHECK(DeliveryLoad(each) == 2 * side * side * (1 + 32));
    const RunResult all = Verified("q-message", graph, BetweenLeaves(true));
    CHECK(Number(all.result, "deliveries") == 2 * side * (2 * side + 1));
    CHECK(DeliveryLoad(all) / 32 == 2 * side);
  }
}

TEST_CASE("a wrong sum or a missing sender is caught") {
  const Graph graph = Generated("dumbbell:3");
  for (const bool broadcast : {false, true}) {
    const RunOptions options = BetweenLeaves(broadcast);
    RunResult result = Verified("q-message", graph, options);
    auto& sums = result.output.columns[0].values;
    CHECK(sums[2] == 65537 * (3 + 4 + 5 + 6 + 7) + (broadcast ? 5 : 15));
    ++sums[5];
    CHECK(Reverified("q-message", graph, options, result)
              .starts_with("node '5' has the sum"));
    std::fill(sums.begin(), sums.end(), 0);
    result.output.set = NodeSet(graph.nodes());
    CHECK(!Reverified("q-message", graph, options, result).empty());
  }
}

TEST_CASE("the active degree is measured after every stage, on request") {
  const Graph graph = Generated("star:2000");
  for (const char* randomized : {"false", "true"}) {
    RunOptions options = {.arguments = {{"randomized", randomized}}};
    const RunResult plain = Verified("sparsify", graph, options);
    CHECK(FindFigure(plain.result, "active_degree_1_0") == Value());
    options.arguments["stage-degrees"] = "true";
    const RunResult result = Verified("sparsify", graph, options);
    CHECK(result.costs == plain.costs);
    CHECK(Number(result.result, "active_degree_1_0") == 1999);
    CHECK(Number(result.result, "active_bound_1_1") == 999);
    // One sampled leaf is within two hops of all.
    CHECK(Number(result.result, "active_degree_1_1") == 0);
    const uint64_t stages = Number(result.result, "stages");
    CHECK(Number(result.result, absl::StrCat("active_degree_1_", stages)) == 0);
  }
}

}  // namespace
}  // namespace lockstep::testing
