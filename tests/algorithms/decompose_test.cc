#include <numeric>
#include <set>
#include <tuple>

#include <lockstep/algorithms/decompose/decomposition.h>
#include <lockstep/algorithms/verify/clusters.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

using tokens::Entry;

// Checks every invariant of the analysis at the points where it is shown the
// state.
struct DecompositionAudit {
  const TestNetwork& test;
  DistanceTable distance;
  tokens::Plan plan;
  bool analysed;  // Whether the sparsity is the one that the bounds need.
  uint64_t potential = 0;
  uint64_t mutes = 0;
  uint64_t last_phase = 0;
  std::vector<uint64_t> living_counts;

  void CheckLists(const DecompositionView& view) {
    uint64_t sum = view.active.Count() << view.phase;
    for (NodeIndex node = 0; node < distance.size(); ++node) {
      std::vector<std::tuple<uint64_t, NodeId, bool>> expected;
      for (const NodeIndex owner : view.living.Members()) {
        const uint64_t time =
            view.owners.Collect()[owner].delay + distance[owner][node];
        if (time <= plan.horizon)
          expected.emplace_back(time, test.id(owner),
                                view.active.Contains(owner));
      }
      std::sort(expected.begin(), expected.end());
      while (expected.size() > plan.list_length ||
             (!expected.empty() &&
              std::get<0>(expected.back()) >
                  std::get<0>(expected[0]) + 2 * uint64_t{plan.k})) {
        expected.pop_back();
      }
      decltype(expected) actual;
      uint64_t weight = 1;
      for (const Entry& entry : view.lists.Collect(node)) {
        actual.emplace_back(entry.time, entry.token, bool{entry.active});
        weight *= entry.active ? 1 : 2;
      }
      REQUIRE(actual == expected);
      if (view.living.Contains(node)) sum += weight;
    }
    const uint64_t living = view.living.Count();
    if (view.phase == 0) {
      living_counts.push_back(living);
      REQUIRE(sum == 2 * living);
    } else if (analysed) {
      REQUIRE(sum <= potential + 2 * living);
    }
    potential = sum;
    last_phase = std::max<uint64_t>(last_phase, view.phase);
  }

  // The watchers' total value when the slots below `slot` are decided.
  double Value(const DecompositionView& view, uint64_t slot) const {
    double total = 0;
    for (const NodeIndex node : view.living.Members()) {
      const auto list = view.lists.Collect(node);
      if (list.size() >= plan.list_length || view.owners.Collect()[node].mute)
        continue;
      double value = 1;
      for (const Entry& entry : list) {
        const double chance = entry.slot >= slot ? 1.0 / (plan.list_length - 1)
                              : entry.accepted   ? 1
                                                 : 0;
        if (entry.token <= list[0].token)
          value *= entry.token == list[0].token ? chance : 1 - chance;
      }
      total += value;
    }
    return total;
  }

  void CheckSweep(const DecompositionView& view) {
    uint64_t mute = 0;
    uint64_t good = 0;
    std::set<uint64_t> slots;
    for (const NodeIndex node : view.living.Members()) {
      std::multiset<uint32_t> watched;
      for (const Entry& entry : view.lists.Collect(node)) {
        if (entry.watched) watched.insert(entry.slot);
      }
      const bool clash =
          std::adjacent_find(watched.begin(), watched.end()) != watched.end();
      if (!watched.empty()) REQUIRE(view.owners.Collect()[node].mute == clash);
      mute += clash ? 1 : 0;
      good += view.lists.Collect(node).size() < plan.list_length ? 1 : 0;
      slots.insert(watched.begin(), watched.end());
    }
    mutes += mute;
    if (analysed) REQUIRE((mute << plan.list_length) <= view.living.Count());
    if (view.phase <= plan.phases) return;
    if (analysed)
      REQUIRE((view.active.Empty() && 2 * good >= view.living.Count()));
    for (const uint64_t slot : slots)
      REQUIRE(Value(view, slot + 1) >= Value(view, slot) - 1e-9);
  }
};

TEST_CASE("the invariants of the decomposition") {
  uint64_t most_colors = 0;
  uint64_t last_phase = 0;
  uint64_t forced_mutes = 0;
  for (uint64_t seed = 0; seed < 36; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = seed % 4 == 0   ? Generated("grid:3x70")
                        : seed % 4 == 1 ? Generated("path:200")
                                        : RandomGraph(rng, 120);
    TestNetwork test(graph, {.ids = RandomIds(rng, graph.nodes()),
                             .bandwidth = kBandwidths[seed % 3]});
    DecompositionOptions options = {.k = 1 + seed / 4 % 3};
    // A tiny sparsity forces nodes to go mute, and voids the bounds.
    if (seed >= 28)
      options = {.k = options.k, .size_bound = graph.nodes(), .sparsity = 1};
    if (seed % 5 < 2) options.renamings = 1 + seed % 5;
    DecompositionAudit audit = {
        test,
        AllDistances(graph),
        {test.net.knowledge(), options.k, graph.nodes()},
        seed < 28};
    options.observe = [&](const DecompositionView& view) {
      view.point == DecompositionView::Point::kSwept ? audit.CheckSweep(view)
                                                     : audit.CheckLists(view);
    };
    const Decomposition result =
        Decompose(test.net, options,
                  RandomSet(rng, graph.nodes(), seed % 3 == 0 ? 0.6 : 1));
    for (size_t color = 0; color < result.colors.size(); ++color) {
      const ColorClass& own = result.colors[color];
      if (audit.analysed)
        CHECK(own.members.Count() * 6 * audit.plan.list_length >=
              audit.living_counts[color]);
      for (const NodeIndex a : own.members.Members()) {
        for (const NodeIndex b :
             Near(audit.distance, a, own.members, options.k)) {
          REQUIRE(own.seats.Collect()[a].cluster ==
                  own.seats.Collect()[b].cluster);
        }
      }
    }
    most_colors = std::max<uint64_t>(most_colors, result.colors.size());
    last_phase = std::max(last_phase, audit.last_phase);
    if (!audit.analysed) forced_mutes += audit.mutes;
  }
  CHECK(most_colors >= 2);
  CHECK(last_phase >= 4);
  CHECK(forced_mutes > 0);
}

TEST_CASE("a colour takes the rounds of its plan, even with nobody living") {
  const Graph graph = Generated("grid:3x40");
  for (uint32_t seed = 0; seed < 9; ++seed) {
    CAPTURE(seed);
    TestNetwork test(graph, {.bandwidth = kBandwidths[seed % 3]});
    const DecompositionOptions options = {
        .k = 1 + seed % 2, .sparsity = 4, .renamings = seed / 3};
    const uint64_t rounds = ColorRounds(test.net.knowledge(), options).count();
    CHECK_FALSE(
        MakeColor(test.net, options, NodeSet::All(120)).members.Empty());
    CHECK(test.ledger.now() == rounds);
    const Costs before = test.costs();
    CHECK(MakeColor(test.net, options, NodeSet(120)).in_trees.Empty());
    CHECK(test.ledger.now() == 2 * rounds);
    CHECK(test.costs() == before);
  }
}

// The slots of the tokens, where each of `pairs` weighs 1 for its first.
std::vector<uint32_t> SlotsByTrials(
    const DefectiveColoring& coloring, std::span<const uint64_t> names,
    std::span<const std::pair<Entry, Entry>> pairs) {
  std::vector<uint32_t> slots(names.size());
  std::vector<bool> committed(names.size());
  for (uint32_t trial = 0; trial < coloring.slots(); ++trial) {
    for (size_t id = 0; id < names.size(); ++id) {
      if (!committed[id]) slots[id] = coloring.Try(names[id], trial);
    }
    std::vector<uint64_t> weights(names.size());
    std::vector<uint64_t> conflicts(names.size());
    for (const auto& [a, b] : pairs) {
      if (names[a.token] == names[b.token]) continue;
      ++weights[a.token];
      conflicts[a.token] += slots[a.token] == slots[b.token] ? 1 : 0;
    }
    for (size_t id = 0; id < names.size(); ++id) {
      if (coloring.Commits(conflicts[id], weights[id])) committed[id] = true;
    }
  }
  return slots;
}

TEST_CASE("renamed tokens get the names and slots that their weights demand") {
  const Graph graph = Generated("grid:12x12");
  uint64_t namesakes = 0;
  for (uint32_t seed = 0; seed < 16; ++seed) {
    Rng rng(seed);
    TestNetwork test(graph, {.ids = RandomIds(rng, 144)});
    DecompositionOptions options = {.k = 1 + seed % 3,
                                    .sparsity = 1 + seed / 14,
                                    .renamings = 1 + seed % 2};
    const tokens::Plan plan = DecompositionPlan(test.net.knowledge(), options);
    uint64_t moved = 0;
    options.observe = [&](const DecompositionView& view) {
      if (view.point != DecompositionView::Point::kSwept) return;
      std::vector<std::pair<Entry, Entry>> pairs;
      for (NodeIndex node = 0; node < 144; ++node) {
        for (const Entry& a : view.lists.Collect(node)) {
          for (const Entry& b : view.lists.Collect(node)) {
            if (a.watched && b.watched && a.token != b.token)
              pairs.emplace_back(a, b);
          }
        }
      }
      std::vector<uint64_t> names(144);
      std::iota(names.begin(), names.end(), 0);
      for (const Renaming& renaming : plan.coloring.renamings()) {
        std::vector<uint32_t> points(144);
        for (uint32_t halving = 0; halving < renaming.halvings(); ++halving) {
          std::vector<int64_t> sums(144);
          for (const auto& [a, b] : pairs) {
            sums[a.token] += renaming.Imbalance(names[a.token], names[b.token],
                                                points[a.token], halving);
          }
          for (NodeId id = 0; id < 144; ++id) {
            if (sums[id] <= 0) continue;
            points[id] = renaming.UpperHalf(points[id], halving);
            ++moved;
          }
        }
        for (NodeId id = 0; id < 144; ++id)
          names[id] = renaming.NewName(names[id], points[id]);
      }
      const std::vector<uint32_t> slots =
          SlotsByTrials(plan.coloring, names, pairs);
      uint64_t same_slot = 0;
      for (const auto& [a, b] : pairs) {
        REQUIRE(uint64_t{a.name} == names[a.token]);
        REQUIRE(uint32_t{a.slot} == slots[a.token]);
        namesakes += a.name == b.name ? 1 : 0;
        same_slot += a.slot == b.slot ? 1 : 0;
      }
      CHECK(options.sparsity * same_slot <= pairs.size());
    };
    MakeColor(test.net, options, NodeSet::All(144));
    CHECK(moved > 50);
  }
  CHECK(namesakes > 0);
}

TEST_CASE("the decomposition's plan at a million nodes") {
  const tokens::Plan plan(Knowledge::For(1 << 20, 4), 2, 1 << 20);
  CHECK(plan.phases == 26);
  CHECK(plan.list_length == 7);
  CHECK(plan.coloring.slots() == 16'139);
}

TEST_CASE("too small a guess leaves nodes uncoloured, and is no error") {
  const Graph graph = Generated("grid:30x30");
  TestNetwork test(graph);
  const Decomposition result =
      Decompose(test.net, {.k = 2, .size_bound = 1}, NodeSet::All(900));
  CHECK(result.colors.size() == 1);
  CHECK(result.uncolored == NodeSet::All(900) - result.colors[0].members);
  CHECK_FALSE(result.uncolored.Empty());
}

TEST_CASE("the verifier of clusters names each kind of fault") {
  const Graph path = Generated("path:600");
  const RunOptions options = {.arguments = Power(2)};
  RunResult result = Verified("decompose", path, options);
  CHECK(Number(result.result, "clusters") > 10);
  CHECK(Number(result.result, "colors") >= 2);
  const auto with_bound = [&](size_t index, uint64_t bound) {
    const Value before = std::exchange(result.guarantee[index].value, bound);
    std::string failure = Reverified("decompose", path, options, result);
    result.guarantee[index].value = before;
    return failure;
  };
  CHECK(with_bound(0, Number(result.result, "separation") + 1)
            .ends_with("in another cluster of its colour"));
  CHECK(with_bound(1, Number(result.result, "radius") - 1)
            .ends_with("too far from its centre"));
  CHECK(with_bound(2, 1).ends_with("a colour beyond the bound"));
  CHECK(with_bound(3, 0).ends_with("trees of one colour"));
  auto& trees =
      *std::any_cast<std::shared_ptr<SteinerTrees>>(result.output.certificate);
  for (SteinerLink& link : trees[0]) link.parent = 0;
  CHECK(Reverified("decompose", path, options, result)
            .ends_with("in its cluster's tree"));
  result.output.columns[0].values[7] = Column::kNone;
  CHECK(Reverified("decompose", path, options, result) ==
        "node '7' is in no cluster");
}

}  // namespace
}  // namespace lockstep::testing
