// The invariants of each part of post-shattering, with the rare parts forced.

#include <map>
#include <set>

#include <lockstep/algorithms/shattering/shattering.h>
#include <lockstep/algorithms/verify/shattered.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

Graph ZoneGraph(const Graph& graph, const Zone& zone) {
  std::vector<Edge> edges = EdgesOf(graph);
  std::erase_if(edges, [&](Edge edge) {
    return !zone.nodes.Contains(edge.a) || !zone.nodes.Contains(edge.b) ||
           (zone.rim.Contains(edge.a) && zone.rim.Contains(edge.b));
  });
  return FromEdges(graph.nodes(), edges);
}

uint64_t RenamingMessages(const TestNetwork& test) {
  uint64_t messages = 0;
  for (const PhaseCosts& phase : test.ledger.phases())
    messages += phase.name.ends_with("/rename") ? phase.costs.messages : 0;
  return messages;
}

// The top of a node's tree.
NodeIndex TopOf(const Graph& graph, const DisjointTrees& trees,
                NodeIndex node) {
  const auto seats = trees.seats.Collect();
  REQUIRE(seats[node].level <= trees.depth);
  while (seats[node].parent != kNoPort) {
    const NodeIndex parent = graph.neighbors(node)[seats[node].parent];
    REQUIRE(trees.nodes.Contains(parent));
    REQUIRE(seats[parent].level + 1 == seats[node].level);
    node = parent;
  }
  return node;
}

// Runs Shatter, holds each part to its definition, and counts what happened.
// IDs are the nodes' indices.
class WatchedShattering {
 public:
  WatchedShattering(const Graph& graph, const ShatteringOptions& options,
                    const NodeSet& candidates, const Setup& setup = {})
      : graph_(graph),
        k_(options.k),
        distance_(AllDistances(graph)),
        test_(graph, setup),
        plan_(test_.net.knowledge(), options) {
    result = Shatter(test_.net, options, candidates,
                     {[this](const auto&... seen) { CheckZone(seen...); },
                      [this](const auto&... seen) { CheckColor(seen...); },
                      [this](const auto&... seen) { CheckClusters(seen...); }});
    REQUIRE(Independence(distance_, result.set) > k_);
    REQUIRE(Domination(distance_, result.set, candidates) <= k_);
  }

  const ShatteringPlan& plan() const { return plan_; }
  const TestNetwork& test() const { return test_; }

  ShatteringResult result;
  uint64_t rim_nodes = 0;
  uint64_t complaints = 0;  // Leaders that heard one.
  uint64_t failures = 0;    // Clusters in which no execution finished.
  uint64_t latest_execution = 0;
  uint64_t last_rung_colors = 0;

 private:
  void CheckZone(const NodeSet& undecided, const Zone& zone) {
    in_zone_ = AllDistances(ZoneGraph(graph_, zone));
    long_ = false;
    rulers_ = zone.rulers;
    rim_nodes += zone.rim.Count();
    REQUIRE((undecided - zone.nodes).Empty());
    for (const NodeIndex a : undecided.Members()) {
      for (const NodeIndex b : Near(distance_, a, undecided, k_))
        REQUIRE(in_zone_[a][b] == distance_[a][b]);
    }
    REQUIRE(Domination(in_zone_, zone.rulers, undecided) <=
            plan_.rungs().back().ball_radius);
    REQUIRE(Domination(in_zone_, undecided, zone.nodes) <= 4 * k_);
    REQUIRE(MostInOneComponent(graph_, zone.nodes, zone.rim, zone.rulers) ==
            MostNear(in_zone_, zone.rulers, graph_.nodes()));
  }

  void CheckColor(const NodeSet& undecided, const Rung& rung,
                  const Cells& cells, const NodeSet& living,
                  const ColorClass& color) {
    long_ = true;
    const auto owners = cells.owners.Collect();
    std::vector<Edge> edges;
    for (const Edge edge :
         EdgesOf(ZoneGraph(graph_, {cells.trees.nodes, cells.rim}))) {
      edges.push_back({owners[edge.a], owners[edge.b]});
    }
    const Graph ball_graph = FromEdges(graph_.nodes(), edges);
    const auto between_balls = AllDistances(ball_graph);
    NodeSet in_balls(graph_.nodes());
    NodeSet expected_living(graph_.nodes());
    for (const NodeIndex node : undecided.Members()) {
      if (Near(in_zone_, node, rulers_, rung.ball_radius).empty()) continue;
      in_balls.Insert(node);
      REQUIRE(TopOf(graph_, cells.trees, node) == owners[node]);
      expected_living.Insert(owners[node]);
    }
    REQUIRE(in_balls == (cells.inner & undecided));
    REQUIRE(living == expected_living);
    colored_.clear();
    for (const NodeIndex a : in_balls.Members()) {
      for (const NodeIndex b : Near(distance_, a, in_balls, k_))
        REQUIRE(between_balls[owners[a]][owners[b]] <= k_);
      if (color.members.Contains(owners[a]))
        colored_[a] = color.seats.Collect()[owners[a]].cluster;
    }

    // The carrier's merging changes nothing: the ball graph itself gives the
    // same.
    Ledger ledger(1);
    Knowledge known = test_.net.knowledge();
    known.max_degree = graph_.nodes();
    Network direct(ball_graph, {}, known, ledger);
    DecompositionOptions plain = rung.decomposition;
    plain.via_bits = 0;
    REQUIRE(MakeColor(direct, plain, living).members == color.members);

    const bool last = rung.decomposition.sparsity ==
                          plan_.rungs().back().decomposition.sparsity &&
                      rung.ball_radius == plan_.rungs().back().ball_radius;
    if (last) REQUIRE(in_balls == undecided);
    const uint64_t share =
        6 * uint64_t{DecompositionPlan(known, plain).list_length};
    for (const NodeIndex ruler : living.Members()) {
      const auto in_component = [&](const NodeSet& set) {
        return Near(between_balls, ruler, set, graph_.nodes()).size();
      };
      REQUIRE(in_component(color.members) >= 1);
      if (!last || in_component(cells.rulers) > plain.size_bound) continue;
      REQUIRE(share * in_component(color.members) >= in_component(living));
      ++last_rung_colors;
    }
  }

  void CheckClusters(const Clusters& clusters, const ShortIds& ids,
                     const ClusterSolution& solution) {
    std::map<NodeIndex, NodeSet> trees;
    std::map<NodeIndex, NodeIndex> homes;
    for (const NodeIndex node : clusters.trees.nodes.Members()) {
      const NodeIndex top = TopOf(graph_, clusters.trees, node);
      trees.try_emplace(top, graph_.nodes()).first->second.Insert(node);
      if (clusters.members.Contains(node)) homes[node] = top;
    }
    if (long_) REQUIRE(homes == colored_);
    const NodeSet all = NodeSet::All(graph_.nodes());
    NodeSet named(graph_.nodes());
    NodeSet solved(graph_.nodes());
    for (const NodeIndex leader : clusters.leaders.Members()) {
      const NodeSet& tree = trees.at(leader);
      const NodeSet members = tree & clusters.members;
      const bool spans = long_ || Near(in_zone_, leader, all, graph_.nodes()) ==
                                      tree.Members();
      complaints += spans ? 0 : 1;
      REQUIRE(ids.leaders.Contains(leader) == (spans && !members.Empty()));
      if (!ids.leaders.Contains(leader)) continue;
      named |= members;
      CheckMembers(members, ids);
      if (!solution.solved.Contains(leader)) {
        ++failures;
        continue;
      }
      solved |= tree;
      REQUIRE(Domination(distance_, solution.winners & members, members) <= k_);
      if (plan_.gathers()) continue;
      latest_execution =
          std::max(latest_execution, solution.executions.Collect()[leader]);
    }
    REQUIRE(named == ids.members);
    REQUIRE(solved == solution.solved);
    REQUIRE((solution.winners - (solved & named)).Empty());
  }

  void CheckMembers(const NodeSet& members, const ShortIds& ids) const {
    std::set<NodeId> short_ids;
    for (const NodeIndex node : members.Members()) {
      const ParallelBeep::Channel& channel = ids.channels.Collect()[node];
      REQUIRE(channel.id_bits == BitsFor(members.Count() - 1));
      REQUIRE(channel.short_id < members.Count());
      REQUIRE(short_ids.insert(channel.short_id).second);
      REQUIRE(Near(distance_, node, ids.members - members, k_).empty());
    }
  }

  const Graph& graph_;
  uint64_t k_;
  DistanceTable distance_;
  TestNetwork test_;
  ShatteringPlan plan_;
  DistanceTable in_zone_;
  NodeSet rulers_;
  bool long_ = false;  // Whether the attempt has come to its colours.
  std::map<NodeIndex, NodeIndex> colored_;  // The cluster of each such node.
};

TEST_CASE("the zone, the election, the cells and the clusters") {
  using Approach = ShatteringOptions::Approach;
  uint64_t rim_nodes = 0;
  uint64_t complaints = 0;
  uint64_t colors = 0;
  for (uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = seed % 4 == 0   ? Generated("grid:3x60")
                        : seed % 4 == 1 ? Generated("path:150")
                                        : RandomGraph(rng, 100);
    ShatteringOptions options = {.k = 1 + rng() % 4,
                                 .pre_steps = rng() % 3,
                                 .short_radius = rng() % 3 * 9};
    if (seed % 5 == 0) options.sparse_degree = 8;
    if (seed % 7 < 2) {
      options.k = 1;
      options.approach =
          seed % 7 == 0 ? Approach::kOnePhase : Approach::kTwoPhase;
    }
    const WatchedShattering run(
        graph, options, RandomSet(rng, graph.nodes(), rng() % 2 == 0 ? 0.3 : 1),
        {.bandwidth = kBandwidths[seed % 3],
         .seed = seed,
         .tuning = {.parallel_work = 2000}});
    rim_nodes += run.rim_nodes;
    complaints += run.complaints;
    colors = std::max(colors, run.result.colors);
  }
  CHECK(rim_nodes > 100);
  CHECK(complaints > 50);
  CHECK(colors >= 2);
}

TEST_CASE("the ball graph carries renamings") {
  const Graph path = Generated("path:300");
  for (const uint32_t renamings : {0, 1, 2}) {
    const WatchedShattering run(
        path, {.pre_steps = 0, .short_radius = 0, .renamings = renamings},
        NodeSet::All(300));
    CHECK((RenamingMessages(run.test()) > 0) == (renamings > 0));
  }
}

TEST_CASE("nodes beyond the balls' radius wait for a later rung") {
  const Graph path = Generated("path:300");
  for (const uint64_t k : {1, 2}) {
    const WatchedShattering run(
        path,
        {.k = k, .pre_steps = 0, .short_radius = 0, .first_ball_radius = 1},
        NodeSet::All(300));
    CHECK(run.result.attempts == 1);
    CHECK(run.result.last_rung >= 2);
  }
}

TEST_CASE("the last rung finishes by itself") {
  for (const char* spec : {"path:60", "path:300"}) {
    const Graph path = Generated(spec);
    const WatchedShattering run(
        path, {.pre_steps = 0, .short_radius = 0, .early_colors = 0},
        NodeSet::All(path.nodes()), {.known_nodes = kMaxKnownNodes});
    CHECK(run.result.attempts == 1);
    CHECK(run.result.last_rung == run.plan().rungs().size() - 1);
    CHECK(run.last_rung_colors > 0);
  }
}

TEST_CASE("the last rung renames wide IDs of its own accord") {
  const Graph path = Generated("path:60");
  Setup setup = {.known_nodes = kMaxKnownNodes};
  for (uint64_t node = 0; node < 60; ++node)
    setup.ids.push_back(static_cast<NodeId>(Scramble(node, 32)));
  TestNetwork test(path, setup);
  const NodeSet all = NodeSet::All(60);
  const NodeSet set =
      Shatter(test.net, {.pre_steps = 0, .short_radius = 0, .early_colors = 0},
              all)
          .set;
  CHECK(Independence(AllDistances(path), set) == 2);
  CHECK(Domination(AllDistances(path), set, all) == 1);
  CHECK(RenamingMessages(test) > 0);
}

TEST_CASE("a cluster adopts a later execution, or waits for a later attempt") {
  const Graph path = Generated("path:100");
  uint64_t latest_execution = 0;
  uint64_t attempts = 0;
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const WatchedShattering run(path,
                                {.k = 1 + seed % 2,
                                 .pre_steps = 0,
                                 .short_radius = seed / 2 * 100,
                                 .execution_steps = 2,
                                 .early_colors = 1},
                                NodeSet::All(100),
                                {.bandwidth = 128, .seed = seed});
    CHECK(run.failures > 0);
    latest_execution = std::max(latest_execution, run.latest_execution);
    attempts = std::max(attempts, run.result.attempts);
  }
  CHECK(latest_execution > 0);
  CHECK(attempts > 1);
}

TEST_CASE("each attempt pre-shatters for twice as long, and draws afresh") {
  const Graph grid = Generated("grid:12x12");
  const auto run = [&](uint64_t pre_steps) {
    return WatchedShattering(grid,
                             {.pre_steps = pre_steps,
                              .short_radius = 0,
                              .execution_steps = 1,
                              .early_colors = 0},
                             NodeSet::All(144));
  };
  // Nobody is decided between these two ruling sets.
  const WatchedShattering stuck = run(0);
  REQUIRE(stuck.result.zones.size() >= 2);
  REQUIRE(stuck.result.zones[1].nodes.Count() == 144);
  CHECK(stuck.result.zones[0].rulers != stuck.result.zones[1].rulers);

  const WatchedShattering helped = run(1);
  REQUIRE(helped.result.zones.size() >= 2);
  uint64_t rounds = 0;
  for (const PhaseCosts& phase : helped.test().ledger.phases())
    rounds += phase.name.starts_with("pre-shattering") ? phase.costs.rounds : 0;
  CHECK(rounds >= 2 * (1 + 2));
}

TEST_CASE("a leader's picks reach the relays that have no member below") {
  const Graph path = Generated("path:5");
  TestNetwork test(path, {.bandwidth = kUnlimited});
  const Clusters clusters =
      ElectLeaders(test.net, {NodeSet::All(5), NodeSet(5), SetOf(5, {0})}, 4,
                   SetOf(5, {1, 2}));
  const ClusterSolution solution = SolveAtLeaders(
      test.net, clusters.trees, AssignShortIds(test.net, clusters));
  CHECK(solution.solved == NodeSet::All(5));
  CHECK(solution.winners == SetOf(5, {1}));
}

TEST_CASE("a component that is finished is silent while others climb on") {
  // The short path is done in the first rung. The long one fails its executions
  // through every rung, and into further attempts.
  const auto messages = [](bool with_short, bool with_long) {
    std::vector<Edge> edges;
    NodeSet candidates(103);
    for (NodeIndex node = 0; node < 103; ++node) {
      if (node < 3 ? with_short : with_long) candidates.Insert(node);
      if (node != 0 && node != 3) edges.push_back({node - 1, node});
    }
    const Graph graph = FromEdges(103, edges);
    TestNetwork test(graph, {.bandwidth = 128});
    const ShatteringResult result = Shatter(
        test.net, {.pre_steps = 0, .short_radius = 0, .execution_steps = 1},
        candidates);
    CHECK((result.attempts > 1) == with_long);
    return test.costs().messages;
  };
  CHECK(messages(true, true) == messages(true, false) + messages(false, true));
}

}  // namespace
}  // namespace lockstep::testing
