// Broadcast and convergecast.

#include <map>

#include <lockstep/algorithms/trees/pipeline.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

// A tree of random shape, which need not follow shortest paths.
std::map<NodeIndex, SeatPlan> RandomTree(Rng& rng, const Graph& graph,
                                         NodeIndex root, NodeId name) {
  std::map<NodeIndex, SeatPlan> tree = {
      {root, {{name, static_cast<uint32_t>(rng() % 3)}, kNoPort}}};
  for (uint64_t tries = rng() % (uint64_t{20} * graph.nodes()); tries > 0;
       --tries) {
    const auto node = static_cast<NodeIndex>(rng() % graph.nodes());
    if (graph.degree(node) == 0) continue;
    const auto port = static_cast<Port>(rng() % graph.degree(node));
    const auto parent = tree.find(graph.neighbors(node)[port]);
    if (parent != tree.end())
      tree.insert({node, {{name, parent->second.seat.level + 1}, port}});
  }
  return tree;
}

absl::uint128 Wide(const SeatCells& cells, uint32_t seat) {
  const uint64_t low = std::min<uint64_t>(64, cells.width());
  return absl::MakeUint128(cells.Get(seat, low, cells.width() - low),
                           cells.Get(seat, 0, low));
}

TEST_CASE("broadcast and convergecast in overlapping Steiner trees") {
  for (uint64_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 60);
    TestNetwork test(graph, {.bandwidth = kBandwidths[seed % 3],
                             .tuning = {.parallel_work = 50}});
    std::vector<std::map<NodeIndex, SeatPlan>> trees;
    const auto roots = RandomIds(rng, graph.nodes());
    Forest::Bounds bounds = {1,
                             std::min<uint64_t>(1 + seed % 5, graph.nodes())};
    for (NodeId name = 0; name < bounds.congestion; ++name)
      trees.push_back(RandomTree(rng, graph, roots[name], name));
    ForestDraft draft(graph.nodes());
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      std::vector<SeatPlan> plans;
      for (const auto& tree : trees) {
        if (!tree.contains(node)) continue;
        plans.push_back(tree.at(node));
        bounds.depth =
            std::max<uint64_t>(bounds.depth, plans.back().seat.level);
      }
      std::sort(plans.begin(), plans.end(),
                [](auto a, auto b) { return a.parent < b.parent; });
      ViewOf(draft).At(node).Take(plans);
    }
    const Forest forest(test.net, std::move(draft), bounds);

    // Only some nodes are members and have a value; the others relay.
    const uint64_t width = 1 + rng() % 127;
    const absl::uint128 mask =
        (absl::uint128(1) << static_cast<int>(width)) - 1;
    SeatValues values(test.net, forest, width);
    NodeSet members = RandomSet(rng, graph.nodes(), 0.6);
    std::vector<absl::uint128> sums(trees.size());
    for (const NodeIndex node : members.Members()) {
      const Place place = forest.Collect(node);
      for (uint32_t seat = 0; seat < place.seats.size(); ++seat) {
        for (uint64_t bit = 0; bit < width; ++bit)
          values.Collect(node).Set(seat, bit, 1, rng() % 4 != 0);
        sums[place.seats[seat].tree] += Wide(values.Collect(node), seat);
      }
    }
    const uint64_t start = test.ledger.now();
    Convergecast(test.net, "up", forest, members, values);
    NodeSet reached(graph.nodes());
    Broadcast(test.net, "down", forest, NodeSet::All(graph.nodes()), values,
              reached);
    for (NodeId name = 0; name < trees.size(); ++name) {
      for (const auto& [node, plan] : trees[name]) {
        REQUIRE(
            Wide(values.Collect(node), SeatOf(forest.Collect(node), name)) ==
            (sums[name] & mask));
        if (plan.parent != kNoPort) REQUIRE(reached.Contains(node));
      }
    }

    const uint64_t each = (test.ledger.now() - start) / 2;
    const uint64_t bandwidth = test.net.knowledge().bandwidth;
    const uint64_t load = bounds.congestion * (4 * width + 3 * bounds.depth);
    CHECK(each == PipelineRounds(test.net.knowledge(), bounds, width).count());
    CHECK(each <= 3 * bounds.depth + load / bandwidth);
    if (bounds.congestion == 1)
      CHECK(each == bounds.depth + CeilDiv(width, bandwidth) - 1);
  }
}

TEST_CASE("on a long path, a longer payload adds only its fragments") {
  const Graph path = Generated("path:500");
  const auto rounds = [&](const char* bits) {
    return Verified("broadcast", path,
                    {.arguments = {{"payload-bits", bits}}, .bandwidth = 40})
        .costs.rounds;
  };
  // Down and up, 99 more fragments each.
  CHECK(rounds("4000") - rounds("40") == 2 * 99);
  CHECK(rounds("40") <= 5 * 500 + 4);
}

TEST_CASE("the verifier of broadcast rejects a wrong copy or sum") {
  const Graph graph = Generated("path:4");
  const RunOptions from_zero = {.subset = SetOf(4, {0})};
  const auto failure = [&](size_t column, NodeIndex node) {
    RunResult result = Verified("broadcast", graph, from_zero);
    result.output.columns[column].values[node] ^= 1;
    return Reverified("broadcast", graph, from_zero, result);
  };
  CHECK(failure(0, 2) == "node '2' does not have the payload of its leader");
  CHECK(failure(1, 0) == "node '0' has a wrong sum");
}

}  // namespace
}  // namespace lockstep::testing
