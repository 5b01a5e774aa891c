#include <functional>
#include <map>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/derandomize/seed_block.h>
#include <lockstep/algorithms/ruling/det_ruling.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

TEST_CASE("a lasting flag reaches all that is new, and is not sent again") {
  for (uint64_t seed = 0; seed < 30; ++seed) {
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 80);
    const auto distance = AllDistances(graph);
    const auto hops = static_cast<uint8_t>(1 + seed % 4);
    TestNetwork test(graph);
    LastingFlag flag(test.net, hops);
    NodeSet sources(graph.nodes());
    NodeSet reached(graph.nodes());
    for (int turn = 0; turn < 5; ++turn) {
      const NodeSet fresh = RandomSet(rng, graph.nodes(), 0.04);
      sources |= fresh;
      reached |= flag.Spread("flag", fresh);
      for (NodeIndex node = 0; node < graph.nodes(); ++node) {
        REQUIRE(reached.Contains(node) ==
                !Near(distance, node, sources, hops).empty());
      }
    }
    const uint64_t messages = test.costs().messages;
    flag.Spread("flag", sources);
    CHECK(test.costs().messages == messages);
  }
}

// What brute force says of every step of det-ruling's passes.
class PassChecker {
 public:
  PassChecker(const Graph& graph, const Setup& setup, DetRulingOptions options,
              const NodeSet& candidates)
      : test_(graph, setup),
        distance_(AllDistances(graph)),
        options_(std::move(options)),
        candidates_(candidates),
        waiting_(candidates),
        homes_(graph.nodes()) {
    PassObserver& observe = options_.passes.observe;
    observe.after_color = std::bind_front(&PassChecker::CheckColor, this);
    observe.after_veto = std::bind_front(&PassChecker::CheckStage, this);
    observe.after_iteration = [this](const Pass& pass, uint64_t s,
                                     const NodeSet& set) {
      REQUIRE((set - waiting_).Empty());
      REQUIRE(MostNear(distance_, set, s) <= pass.limit);
    };
    observe.after_pass = std::bind_front(&PassChecker::CheckPass, this);
    result = DetRulingSet(test_.net, options_, candidates);
  }

  PassesResult result;
  uint64_t vetoes = 0;
  uint64_t other_seeds = 0;  // Than 0.
  uint64_t idle_passes = 0;
  uint64_t deepest_members = 0;  // At exactly the guessed depth.

 private:
  void CheckColor(const Pass& pass, uint64_t hops, const ColorClass& color,
                  const Regions& regions) {
    if (!pass.last) CheckDepths(pass, color);
    for (NodeIndex node = 0; node < distance_.size(); ++node) {
      const auto near = Near(distance_, node, color.members, hops);
      REQUIRE(regions.observers.Contains(node) == !near.empty());
      homes_[node].reset();
      if (near.empty()) continue;
      homes_[node] =
          regions.forest.Collect(node).seats[regions.home.Collect()[node]].tree;
      for (const NodeIndex member : near)
        REQUIRE(color.seats.Collect()[member].cluster == homes_[node]);
    }
  }

  // A token takes a shortest path, so a level is the distance to the centre.
  void CheckDepths(const Pass& pass, const ColorClass& color) {
    std::map<NodeId, NodeIndex> node_of;
    for (NodeIndex node = 0; node < distance_.size(); ++node)
      node_of[test_.id(node)] = node;
    for (const NodeIndex node : color.members.Members()) {
      const ClusterSeat& seat = color.seats.Collect()[node];
      REQUIRE(seat.level == distance_[node][node_of.at(seat.cluster)]);
      REQUIRE(seat.level <= pass.depth);
      deepest_members += seat.level == pass.depth;
    }
  }

  void CheckStage(const Pass& pass, uint64_t s, uint32_t stage,
                  const NodeSet& active, const NodeSet& sampled,
                  const NodeSet& joined) {
    CheckSeeds(pass, s, stage, active, sampled);
    NodeSet crowded(active.universe());
    for (NodeIndex node = 0; node < distance_.size(); ++node) {
      if (Near(distance_, node, sampled, s).size() > pass.limit)
        crowded.Insert(node);
    }
    for (NodeIndex node = 0; node < distance_.size(); ++node) {
      REQUIRE(joined.Contains(node) ==
              (sampled.Contains(node) &&
               Near(distance_, node, crowded, s).empty()));
    }
    vetoes += crowded.Count();
  }

  // Each cluster takes the four bits with the fewest bad events, and on a tie
  // the smaller ones.
  void CheckSeeds(const Pass& pass, uint64_t s, uint32_t stage,
                  const NodeSet& active, const NodeSet& sampled) {
    const Knowledge& known = test_.net.knowledge();
    uint64_t bound = 1;
    for (uint64_t hops = 0; hops < s; ++hops) {
      bound = std::min(known.nodes,
                       known.max_degree * std::min(bound, pass.limit) + 1);
    }
    const uint32_t free_bits = options_.passes.sparsify.free_bits;
    const SeedBlock block(known, free_bits, StageSeries(pass.index, s, stage),
                          0, known.nodes);
    const auto takes = [&](NodeIndex node, uint32_t seed) {
      return block.Hash(test_.id(node), seed) * bound < uint64_t{1}
                                                            << (stage + 31);
    };
    std::map<NodeId, std::vector<int64_t>> bad;
    for (NodeIndex node = 0; node < distance_.size(); ++node) {
      const auto near = Near(distance_, node, active, s);
      if (near.empty()) continue;
      auto& events = bad[homes_[node].value()];
      events.resize(block.seeds());
      for (uint32_t seed = 0; seed < block.seeds(); ++seed) {
        const uint64_t count =
            std::count_if(near.begin(), near.end(),
                          [&](NodeIndex other) { return takes(other, seed); });
        events[seed] +=
            count > pass.limit || (count == 0 && near.size() << stage >= bound);
      }
    }
    for (const NodeIndex node : active.Members()) {
      const auto& events = bad.at(homes_[node].value());
      uint32_t chosen = 0;
      for (uint32_t bit = 0; bit < free_bits; bit += 4) {
        std::vector<int64_t> sums(std::min(16U, block.seeds() >> bit));
        for (uint32_t seed = 0; seed < block.seeds(); ++seed) {
          if ((seed & LowBits(bit)) == chosen)
            sums[seed >> bit & 15] += events[seed];
        }
        chosen |=
            static_cast<uint32_t>(std::ranges::min_element(sums) - sums.begin())
            << bit;
      }
      REQUIRE(sampled.Contains(node) == takes(node, chosen));
      other_seeds += chosen != 0;
    }
  }

  void CheckPass(const Pass& /*pass*/, const NodeSet& set,
                 const NodeSet& waiting) {
    const uint64_t k = options_.k;
    REQUIRE(Independence(distance_, set) > k);
    for (const NodeIndex node : candidates_.Members()) {
      REQUIRE(waiting.Contains(node) ==
              Near(distance_, node, set, k * k).empty());
    }
    idle_passes += waiting == waiting_;
    waiting_ = waiting;
  }

  TestNetwork test_;
  DistanceTable distance_;
  DetRulingOptions options_;
  NodeSet candidates_;
  NodeSet waiting_;
  std::vector<std::optional<NodeId>> homes_;
};

TEST_CASE("the invariants of the passes") {
  uint64_t vetoes = 0;
  uint64_t other_seeds = 0;
  uint64_t later_passes = 0;
  uint64_t last_passes = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = seed < 6
                            ? Generated(seed < 3 ? "path:300" : "grid:4x70")
                            : RandomGraph(rng, 120);
    DetRulingOptions options = {.k = 2 + seed % 3};
    options.passes.sparsify.free_bits = static_cast<uint32_t>(seed % 7);
    if (seed % 2 == 0) options.passes.first_guess = 2;
    if (seed % 5 == 0) options.passes.first_depth = 1;
    if (seed % 4 == 0) options.passes.quick_passes = 1;
    const PassChecker run(graph,
                          {.ids = RandomIds(rng, graph.nodes()),
                           .bandwidth = kBandwidths[seed / 3 % 3]},
                          options, RandomSet(rng, graph.nodes(), 0.9));
    vetoes += run.vetoes;
    other_seeds += run.other_seeds;
    later_passes += run.result.passes > 1 && !run.result.last_pass;
    last_passes += run.result.last_pass;
  }
  CHECK(vetoes > 0);
  CHECK(other_seeds > 0);
  CHECK(later_passes > 0);
  CHECK(last_passes > 0);
}

TEST_CASE("a guess that is far too small costs passes, and nothing else") {
  const PassChecker run(Generated("regular:n=300,d=100"), {},
                        {.k = 2, .passes = {.first_guess = 1}},
                        NodeSet::All(300));
  CHECK(run.vetoes > 0);
  CHECK(run.result.set.Count() == 1);
}

TEST_CASE("members deeper than the guess wait for a later pass") {
  const Graph grid = Generated("grid:20x20");
  const PassChecker shallow(grid, {}, {.k = 2, .passes = {.first_depth = 2}},
                            NodeSet::All(400));
  const PassChecker deep(grid, {}, {.k = 2}, NodeSet::All(400));
  CHECK(shallow.deepest_members > 0);
  CHECK(shallow.result.passes > deep.result.passes);
  CHECK_FALSE(shallow.result.last_pass);
}

TEST_CASE("a pass in which nobody waits is silent") {
  const Graph graph = Generated("geometric:n=300,d=40");
  for (const uint64_t quick_passes : {0, 1}) {
    TestNetwork test(graph);
    DetRulingSet(test.net, {.k = 3, .passes = {.quick_passes = quick_passes}},
                 NodeSet(300));
    CHECK(test.costs() == Costs{});
  }
}

TEST_CASE("members keep in touch through trees that only they end") {
  for (uint64_t seed = 0; seed < 30; ++seed) {
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 80);
    const auto distance = AllDistances(graph);
    const NodeSet members = RandomSet(rng, graph.nodes(), 0.3);
    TestNetwork test(graph, {.bandwidth = kBandwidths[seed % 3]});
    const uint64_t depth = 1 + seed % 4;
    std::vector<uint64_t> most_ids;
    for (uint64_t s = 0; s < depth; ++s)
      most_ids.push_back(MostNear(distance, members, s));
    const Forest trees =
        ConnectMembers(test.net, LearnLists(test.net, members, most_ids),
                       members, depth, MostNear(distance, members, depth));
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      std::vector<NodeIndex> known;
      for (const Seat& seat : trees.Collect(node).seats) {
        REQUIRE(seat.level == distance[node][seat.tree]);
        known.push_back(seat.tree);
      }
      std::sort(known.begin(), known.end());
      REQUIRE(known == Near(distance, node, members,
                            members.Contains(node) ? depth + 1 : depth));
    }
  }
}

}  // namespace
}  // namespace lockstep::testing
