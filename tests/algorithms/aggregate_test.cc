// The plugin `aggregate`, its verifier and its typed functions.
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <set>

#include <lockstep/algorithms/verify/aggregates.h>
#include <lockstep/engine/graph/labeled_edges.h>

#include "tests/algorithms/plugins.h"

namespace lockstep::testing {
namespace {

using Nodes = std::vector<NodeIndex>;
using Scores = std::vector<double>;

// A few values that are hard to order, or many, or a slope along the indices.
Scores DrawScores(Rng& rng, NodeIndex nodes) {
  using Limits = std::numeric_limits<double>;
  const Scores hard = {0.0, Limits::denorm_min(),   Limits::min(),
                       1.0, std::nextafter(1.0, 2), Limits::max()};
  const uint64_t kind = rng() % 4;
  Scores scores;
  for (NodeIndex node = 0; node < nodes; ++node) {
    const double sign = rng() % 2 == 0 ? 1 : -1;
    scores.push_back(kind == 0   ? sign * hard[rng() % hard.size()]
                     : kind == 1 ? sign * 0.0
                     : kind == 2 ? sign * static_cast<double>(rng())
                                 : node);
  }
  return scores;
}

Nodes GreedyMembers(const DistanceTable& distance, uint64_t k,
                    const Scores& scores, const RunOptions& options) {
  Nodes order = options.subset.value().Members();
  std::ranges::sort(order, {}, [&](NodeIndex node) {
    return std::pair(-scores[node], options.ids[node]);
  });
  Nodes members;
  for (const NodeIndex node : order) {
    const auto far = [&](NodeIndex other) { return distance[node][other] > k; };
    if (std::ranges::all_of(members, far)) members.push_back(node);
  }
  std::ranges::sort(members);
  return members;
}

Nodes NearestMembers(const DistanceTable& distance, uint64_t k,
                     const Nodes& members, const std::vector<NodeId>& ids) {
  Nodes nearest;
  for (const auto& row : distance) {
    const auto best = std::ranges::min_element(
        members, {}, [&](NodeIndex m) { return std::pair(row[m], ids[m]); });
    nearest.push_back(best != members.end() && row[*best] <= k ? *best
                                                               : kNoNode);
  }
  return nearest;
}

TEST_CASE("aggregates are those of brute force, with scores and without") {
  for (uint64_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 70);
    const NodeIndex nodes = graph.nodes();
    const DistanceTable distance = AllDistances(graph);
    const uint64_t k = 1 + rng() % 5;
    RunOptions options = {
        .seed = seed,
        .bandwidth = std::array<uint64_t, 4>{1, 7, 64, kUnlimited}[rng() % 4],
        .ids = RandomIds(rng, nodes),
        .subset = RandomSet(rng, nodes, seed % 3 == 0 ? 0.3 : 1),
        .verify = seed % 2 == 0};

    const Aggregation plain = Aggregate(graph, k, options).value();
    CHECK(plain.members == MaximalIndependentSet(graph, k, options)->members);
    CHECK(plain.member_of ==
          NearestMembers(distance, k, plain.members, options.ids));

    const Scores scores = DrawScores(rng, nodes);
    const Nodes greedy = GreedyMembers(distance, k, scores, options);
    for (const char* full : {"1", "2", "100"}) {
      options.arguments["full-iterations"] = full;
      const Aggregation scored = Aggregate(graph, k, scores, options).value();
      CHECK(scored.members == greedy);
      CHECK(scored.member_of ==
            NearestMembers(distance, k, greedy, options.ids));
      CHECK(scored.costs.max_edge_bits <= options.bandwidth);
    }
  }
}

TEST_CASE("scores pass through a hub, on several threads") {
  const Graph graph = Generated("star:100000");
  Scores scores(graph.nodes(), -1);
  scores[77'777] = scores[88'888] = -0.5;
  CHECK(Aggregate(graph, 2, scores, {.threads = 4})->members == Nodes{77'777});
}

TEST_CASE("scores along a path cost many rounds, but few messages") {
  const Graph graph = Generated("path:3000");
  for (const uint64_t k : {1, 2, 3}) {
    const Aggregation ordered = Aggregate(graph, k, Scores(3000)).value();
    CHECK(ordered.members.size() == 3000 / (k + 1));
    CHECK(ordered.costs.rounds > 1500);
    CHECK(ordered.costs.messages < 200 * graph.nodes());
  }
}

TEST_CASE("a hub beside such a path does not speak for each member") {
  constexpr NodeIndex kLength = 3000;
  for (const NodeIndex k : {1, 2}) {
    // The hub is the last node, and k hops from each node of the path.
    const NodeIndex hub = k * kLength;
    std::vector<Edge> edges = EdgesOf(Generated("path:3000"));
    for (NodeIndex node = 0; node < hub; ++node) {
      edges.push_back({node, std::min(node + kLength, hub)});
    }
    const Graph graph = FromEdges(hub + 1, edges);
    const Aggregation clusters = Aggregate(graph, k, Scores(hub + 1)).value();
    CHECK(clusters.members.size() >= kLength / (k + 1));
    CHECK(clusters.costs.messages < 80 * graph.arcs());
  }
}

TEST_CASE("nodes that are left out neither join nor relay") {
  for (uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 60);
    const NodeSet out = RandomSet(rng, graph.nodes(), 0.25);
    std::vector<Edge> edges = EdgesOf(graph);
    std::erase_if(edges, [&](Edge edge) {
      return out.Contains(edge.a) || out.Contains(edge.b);
    });
    const DistanceTable distance =
        AllDistances(FromEdges(graph.nodes(), edges));
    const uint64_t k = 1 + rng() % 4;
    const RunOptions options =
        LeavingOut(out, {.arguments = {{"full-iterations", "1"}},
                         .ids = RandomIds(rng, graph.nodes())});
    const Scores scores = DrawScores(rng, graph.nodes());
    const Aggregation scored = Aggregate(graph, k, scores, options).value();
    CHECK(scored.members == GreedyMembers(distance, k, scores, options));
    for (const Aggregation& clusters :
         {scored, Aggregate(graph, k, options).value()}) {
      CHECK(clusters.member_of ==
            NearestMembers(distance, k, clusters.members, options.ids));
    }
  }
}

TEST_CASE("bad scores are refused, with the cause") {
  const Graph graph = Generated("path:3");
  const auto refusal = [&](const Scores& scores) {
    const absl::Status status = Aggregate(graph, 1, scores).status();
    CHECK(absl::IsInvalidArgument(status));
    return std::string(status.message());
  };
  CHECK(refusal({1, std::nan(""), 2}) ==
        "the input 'score' of node '1' is NaN, not a finite number");
  CHECK(refusal({1, 2, -HUGE_VAL}).find("'2' is infinite") !=
        std::string::npos);
  CHECK(refusal({}) == "there are 0 scores for 3 nodes");
  CHECK(Aggregate(Graph(), 1, Scores())->members.empty());
}

std::string AggregateFailure(const Graph& graph, uint64_t k, const Nodes& named,
                             const Scores& scores = {},
                             const std::optional<NodeSet>& subset = {}) {
  const Arguments none("", {}, {}, nullptr);
  Output output;
  output.columns.push_back(
      {"member", Column::Kind::kNode, Buffer<uint32_t>::CopyOf(named)});
  const NodeSet candidates = subset.value_or(NodeSet::All(graph.nodes()));
  return VerifyAggregates({graph, {}, {{}, none, candidates}, {}, output}, k,
                          scores)
      .failure;
}

TEST_CASE("the verifier names what is wrong with aggregates") {
  const Graph path = Generated("path:5");
  CHECK(AggregateFailure(path, 2, {0, 0, 0, 4, 4}).empty());
  CHECK(AggregateFailure(path, 2, {0, 0, 4, 4, 4}) ==
        "node '2' names '4', but '0' is as near and has a smaller ID");
  CHECK(AggregateFailure(path, 2, {0, 0, 0, 3, 3}) ==
        "node '2' names '0', but '3' is its nearest member");
  CHECK(AggregateFailure(path, 2, {0, 0, 1, 4, 4}) ==
        "node '2' names '1', but '0' is its nearest member");
  CHECK(AggregateFailure(path, 2, {0, 0, kNoNode, 4, 4}) ==
        "node '2' names no member, but '0' is its nearest member");
  CHECK(AggregateFailure(path, 2, {0, 0, 2, 2, 2}).starts_with("members"));
  CHECK(AggregateFailure(path, 2, {0, 0, 0, 0, kNoNode}, {}, SetOf(5, {0})) ==
        "node '3' names '0', but has no member within distance 2");
  CHECK(AggregateFailure(path, 2, {0, 0, 0, 4, 4}, {5, 4, 3, 1, 2}).empty());
  CHECK(AggregateFailure(path, 2, {0, 0, 0, 4, 4}, {0, 0, 0, 0, -0.0})
            .starts_with("greedy picks node '3' before member '4'"));
}

TEST_CASE("the verifier accepts only the greedy set, with its one clustering") {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 14);
    const uint64_t k = 1 + rng() % 3;
    RunOptions options = {.seed = seed,
                          .ids = std::vector<NodeId>(graph.nodes()),
                          .subset = RandomSet(rng, graph.nodes(), 0.8)};
    std::iota(options.ids.begin(), options.ids.end(), 0);
    const Scores scores = DrawScores(rng, graph.nodes());
    Aggregation any = Aggregate(graph, k, options).value();
    CHECK(AggregateFailure(graph, k, any.member_of, scores, options.subset)
              .empty() == (any.members == GreedyMembers(AllDistances(graph), k,
                                                        scores, options)));

    const auto node = static_cast<NodeIndex>(rng() % graph.nodes());
    const auto other = static_cast<NodeIndex>(rng() % graph.nodes());
    if (std::exchange(any.member_of[node], other) == other) continue;
    CHECK(
        !AggregateFailure(graph, k, any.member_of, {}, options.subset).empty());
  }
}

TEST_CASE("the coarse graph joins the clusters that touch") {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 100);
    const Aggregation clusters =
        Aggregate(graph, 1 + seed % 2,
                  {.subset = RandomSet(rng, graph.nodes(), 0.4)})
            .value();
    std::set<std::pair<NodeIndex, NodeIndex>> expected;
    for (const Edge edge : EdgesOf(graph)) {
      const auto [a, b] =
          std::minmax(clusters.member_of[edge.a], clusters.member_of[edge.b]);
      if (a != b && b != kNoNode) expected.emplace(a, b);
    }
    const Graph coarse = CoarseGraph(graph, clusters).value();
    REQUIRE(coarse.nodes() == clusters.members.size());
    CHECK(coarse.edges() == expected.size());
    for (const Edge edge : EdgesOf(coarse)) {
      CHECK(expected.contains(
          std::minmax(clusters.members[edge.a], clusters.members[edge.b])));
    }
  }
}

TEST_CASE("clusters are numbered from 0, and their weights add up") {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 100);
    const Aggregation clusters =
        Aggregate(graph, 1, LeavingOut(RandomSet(rng, graph.nodes(), 0.2)))
            .value();
    const Nodes numbers = ClusterNumbers(graph, clusters).value();
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      CHECK(clusters.member_of[node] ==
            (numbers[node] == kNoNode ? kNoNode
                                      : clusters.members.at(numbers[node])));
    }
    const Buffer<double> weights = RandomWeights(graph, 1, 1000, seed);
    std::map<std::pair<NodeIndex, NodeIndex>, double> expected;
    for (const auto [a, b] : EdgesOf(graph)) {
      expected[{numbers[a], numbers[b]}] += weights[FindArc(graph, a, b)];
      expected[{numbers[b], numbers[a]}] += weights[FindArc(graph, a, b)];
    }
    const WeightedClusters coarse =
        WeightedCoarseGraph(graph, clusters, weights).value();
    ArcIndex arc = 0;
    for (NodeIndex a = 0; a < coarse.graph.nodes(); ++a) {
      for (const NodeIndex b : coarse.graph.neighbors(a)) {
        CHECK(coarse.weights[arc++] == expected.at({a, b}));
      }
    }
  }
  const auto refusal = [](const Scores& weights) {
    return std::string(
        WeightedCoarseGraph(Generated("clique:3"), {{0, 2}, {0, 0, 2}}, weights)
            .status()
            .message());
  };
  CHECK(refusal({1, 1, 1}).starts_with("there are 3 weights"));
  CHECK(refusal(Scores(6, 1e308)).ends_with("'0' and '2' have no finite sum"));
}

TEST_CASE("a coarse node has its member's label, of any kind") {
  using Texts = std::vector<std::string>;
  for (const Texts& texts :
       {Texts{"-7", "-2", "5", "6"}, Texts{"007", "8", "9", "10"},
        Texts{"10", "11", "9", "a"}}) {
    LabeledEdges edges(1);
    for (size_t i = 1; i < 4; ++i) edges.Add(0, texts[i - 1], texts[i]);
    const Graph graph = std::move(edges).Build().graph;
    const Graph coarse =
        CoarseGraph(graph, Aggregate(graph, 1, Scores(4)).value()).value();
    for (const NodeIndex i : {0, 1}) {
      CHECK(coarse.labels().Text(i) == texts[size_t{2} * i]);
      CHECK(coarse.labels().Find(texts[size_t{2} * i]) == i);
    }
  }
}

TEST_CASE("clusters that do not fit the graph are refused") {
  const auto refusal = [](const Aggregation& clusters) {
    return std::string(
        CoarseGraph(Generated("path:3"), clusters).status().message());
  };
  CHECK(refusal({{0, 2}, {0, 0, 2}}).empty());
  CHECK(refusal({{0}, {0, 0}}).ends_with("2 nodes, but the graph has 3"));
  CHECK(refusal({{0}, {0, 0, 3}}).ends_with("is 3, which is no node"));
  CHECK(refusal({{2, 0}, {0, 0, 2}}).starts_with("`members` must list"));
}

}  // namespace
}  // namespace lockstep::testing
