#include <cmath>
#include <functional>
#include <map>

#include <lockstep/algorithms/sparsify/by_clusters.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

// What brute force says of every step of the last pass.
class ThinningChecker {
 public:
  ThinningChecker(const Graph& graph, const Setup& setup, uint64_t k,
                  const NodeSet& candidates)
      : graph_(graph), test_(graph, setup) {
    PassOptions options = {.sparsify = {.k = k}, .quick_passes = 0};
    PassObserver& observe = options.observe;
    observe.after_color = std::bind_front(&ThinningChecker::NoteColor, this);
    observe.thinning = std::bind_front(&ThinningChecker::CheckStep, this);
    observe.after_closing = std::bind_front(&ThinningChecker::CheckWards, this);
    NodeSet before = candidates;
    observe.after_iteration = [&](const Pass& pass, uint64_t s,
                                  const NodeSet& set) {
      REQUIRE((set - before).Empty());
      for (const uint64_t load : LoadsOf(set, s)) REQUIRE(load <= pass.limit);
      const auto near = LoadsOf(set, 2 * s);
      for (const NodeIndex node : before.Members()) REQUIRE(near[node] != 0);
      before = set;
    };
    SparsifyByClusters(test_.net, options, candidates);
  }

  uint64_t colors = 0;
  uint64_t thinnings = 0;
  uint64_t most_clusters = 0;  // That were thinned at once.
  uint64_t open_wards = 0;

 private:
  // For each node, the members within `hops`.
  std::vector<uint64_t> LoadsOf(const NodeSet& set, uint64_t hops) const {
    std::vector<uint64_t> loads(graph_.nodes());
    std::vector<NodeIndex> last(graph_.nodes(), kNoNode);
    for (const NodeIndex member : set.Members()) {
      std::vector<std::pair<NodeIndex, uint64_t>> queue = {{member, 0}};
      last[member] = member;
      for (size_t head = 0; head < queue.size(); ++head) {
        const auto [node, distance] = queue[head];
        ++loads[node];
        if (distance == hops) continue;
        for (const NodeIndex next : graph_.neighbors(node)) {
          if (std::exchange(last[next], member) != member)
            queue.emplace_back(next, distance + 1);
        }
      }
    }
    return loads;
  }

  void NoteColor(const Pass& /*pass*/, uint64_t hops,
                 const ColorClass& /*color*/, const Regions& regions) {
    ++colors;
    hops_ = hops;
    homes_.clear();
    for (const NodeIndex node : regions.observers.Members()) {
      homes_[node] =
          regions.forest.Collect(node).seats[regions.home.Collect()[node]].tree;
    }
  }

  void CheckStart(uint64_t bound, const Wards& wards, const NodeSet& active) {
    ++thinnings;
    first_loads_ = LoadsOf(active, hops_);
    NodeSet high(graph_.nodes());
    for (NodeIndex node = 0; node < graph_.nodes(); ++node) {
      REQUIRE(first_loads_[node] <= bound);
      if (2 * first_loads_[node] > bound) high.Insert(node);
    }
    const auto near_high = LoadsOf(high, hops_);
    std::map<NodeId, uint64_t> counted;
    std::map<NodeId, uint64_t> claimed;
    for (const auto& [node, home] : homes_) {
      REQUIRE(wards.nodes.Contains(node) ==
              (active.Contains(node) && near_high[node] != 0));
      REQUIRE(wards.own.Collect()[node] <=
              (high.Contains(node) ? first_loads_[node] : 0));
      counted[home] += wards.nodes.Contains(node) ? 1 : 0;
      claimed[home] += wards.own.Collect()[node];
    }
    REQUIRE(counted == claimed);
    for (const auto& [node, home] : homes_)
      REQUIRE(wards.total.Collect()[node] == counted[home]);
  }

  void CheckStep(const ThinningSchedule& schedule, size_t done,
                 const Wards& wards, const NodeSet& remaining) {
    if (done == 0) CheckStart(schedule.bound, wards, remaining);
    const double scale =
        done == 0 ? schedule.first_scale : schedule.steps[done - 1].scale;
    const double kept = done == 0 ? 1 : schedule.steps[done - 1].kept;
    const auto loads = LoadsOf(remaining, hops_);
    std::map<NodeId, double> potentials;
    for (const auto& [node, home] : homes_) {
      if (first_loads_[node] == 0) continue;
      const auto load = static_cast<double>(loads[node]);
      const auto first = static_cast<double>(first_loads_[node]);
      const double rho = load / (kept * first);
      potentials[home] +=
          std::exp(load / scale - schedule.exponent) +
          wards.own.Collect()[node] *
              ((rho - 1) * (rho - 1) +
               rho * (1 / schedule.steps.back().kept - 1 / kept) / first) /
              wards.total.Collect()[node];
    }
    for (const auto& [home, potential] : potentials)
      REQUIRE(potential <= (done == 0 ? 0.6 : potentials_[home] + 1e-6));
    potentials_ = potentials;
    most_clusters = std::max<uint64_t>(most_clusters, potentials.size());
  }

  void CheckWards(const Wards& wards, const NodeSet& still_open) {
    std::map<NodeId, double> shares;
    for (const NodeIndex node : still_open.Members())
      shares[homes_.at(node)] += 1.0 / wards.total.Collect()[node];
    for (const auto& [home, share] : shares)
      REQUIRE(share <= potentials_[home]);
    open_wards += still_open.Count();
  }

  const Graph& graph_;
  TestNetwork test_;
  uint64_t hops_ = 0;
  std::map<NodeIndex, NodeId> homes_;
  std::vector<uint64_t> first_loads_;
  std::map<NodeId, double> potentials_;
};

TEST_CASE("the invariants of thinning") {
  uint64_t seed = 0;
  for (const auto& [spec, k] : {std::pair("star:400", 1),
                                {"clique:90", 2},
                                {"gnm:n=200,m=4000", 1},
                                {"ba:n=300,m=3", 2},
                                {"rmat:scale=8,factor=4", 3},
                                {"geometric:n=300,d=30", 2}}) {
    Rng rng(++seed);
    CAPTURE(seed);
    const Graph graph = Generated(spec);
    const ThinningChecker run(graph,
                              {.ids = RandomIds(rng, graph.nodes()),
                               .bandwidth = kBandwidths[seed % 3]},
                              k, RandomSet(rng, graph.nodes(), 0.95));
    CHECK(run.thinnings > 0);
  }
}

TEST_CASE("thinning keeps its invariants when a ballot is wider than a word") {
  for (const uint64_t bandwidth : {uint64_t{20}, kUnlimited}) {
    const ThinningChecker run(
        Generated("star:200"),
        {.bandwidth = bandwidth, .known_nodes = kMaxKnownNodes}, 1,
        NodeSet::All(200));
    CHECK(run.thinnings > 0);
  }
}

TEST_CASE("clusters thin side by side") {
  // A path with 45 leaves at every 50th node.
  std::vector<Edge> edges;
  NodeIndex nodes = 1500;
  for (NodeIndex a = 1; a < 1500; ++a) {
    edges.push_back({a - 1, a});
    for (int leaf = 0; a % 50 == 0 && leaf < 45; ++leaf)
      edges.push_back({a, nodes++});
  }
  const ThinningChecker run(FromEdges(nodes, edges), {}, 1,
                            NodeSet::All(nodes));
  CHECK(run.most_clusters >= 2);
}

TEST_CASE("wards that stay open are closed by a later colour") {
  // Many hubs, each only just high, with one leaf of its own and the rest of
  // its neighbours from a common pool. The seeds cannot suit them all, and the
  // leaf of a hub that is left with nothing stays open.
  constexpr NodeIndex kHubs = 600;
  constexpr NodeIndex kLoad = 70;
  Rng rng(1);
  std::vector<Edge> edges;
  NodeSet candidates = NodeSet::All(3 * kHubs);
  for (NodeIndex hub = 2 * kHubs; hub < 3 * kHubs; ++hub) {
    candidates.Erase(hub);
    edges.push_back({hub, hub - kHubs});
    const auto pool = RandomIds(rng, kHubs);
    for (NodeIndex i = 1; i < kLoad; ++i) edges.push_back({hub, pool[i]});
  }
  const Graph graph = FromEdges(3 * kHubs, edges);
  // About every second order of the IDs will do.
  uint64_t open_wards = 0;
  for (int order = 0; order < 12 && open_wards == 0; ++order) {
    const ThinningChecker run(
        graph,
        {.ids = RandomIds(rng, graph.nodes()), .known_degree = 2 * kLoad - 2},
        1, candidates);
    open_wards = run.open_wards;
    CHECK(run.colors == (open_wards == 0 ? 1 : 2));
  }
  CHECK(open_wards > 0);
}

}  // namespace
}  // namespace lockstep::testing
