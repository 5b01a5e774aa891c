// Phases that run until their component is quiet, and the casts beside them.
#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include <doctest/doctest.h>

#include <lockstep/engine/audit/audit.h>
#include <lockstep/tools.h>

#include "tests/support/graphs.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

// What a node has seen, and how often it has run.
struct Diary {
  uint64_t digest;
  uint32_t runs;
};

// Sends, sleeps and halts by a hash of all that it has seen.
struct Erratic {
  struct Message {
    uint32_t low;
    int32_t signed_part;
  };
  uint64_t salt;
  static auto widths(const Knowledge& /*known*/) { return Widths(20, 4); }

  void Step(auto& node, Diary& diary) const {
    uint64_t& seen = diary.digest;
    seen = Mix(Mix(seen + salt, node.id()), node.step());
    for (const auto [port, message] : node.inbox()) {
      seen = Mix(Mix(seen, port),
                 message.low + 8U * static_cast<uint32_t>(message.signed_part));
    }
    if (++diary.runs > 6) return node.Halt();
    const Message message = {static_cast<uint32_t>(seen >> 44), -3};
    if (seen % 16 == 0) {
      node.Broadcast(message);
    } else if (seen % 16 < 8 && node.degree() != 0) {
      node.Send(static_cast<Port>((seen >> 8) % node.degree()), message);
    }
    for (uint64_t alarm = 0; Mix(seen, alarm) % 4 == 0; ++alarm)
      node.WakeAt(node.step() + 1 + Mix(~seen, alarm) % 40);
  }
};

TEST_CASE("until quiet, a program runs just as it does under a long budget") {
  Rng rng(1);
  for (int trial = 0; trial < 300; ++trial) {
    const Graph graph = RandomGraph(rng, trial % 3 == 0 ? 6 : 70);
    const NodeSet all = NodeSet::All(graph.nodes());
    const Erratic program = {rng()};
    PerNode<Diary> expected(graph.nodes());
    TestNetwork(graph).net.Run("long", program, {.budget = 1'000'000},
                               expected);

    TestNetwork test(graph, {.bandwidth = trial % 2 == 0 ? 32U : 7U});
    PerNode<Diary> diaries(graph.nodes());
    ComponentTrees(test.net, all).RunUntilQuiet("quiet", program, all, diaries);
    CHECK(std::ranges::equal(diaries.Collect(), expected.Collect(), {},
                             &Diary::digest, &Diary::digest));
  }
}

// One node waits, and then beeps.
struct LateBeep {
  using Message = Beep;
  NodeId sleeper;
  uint64_t wait;
  void Step(auto& node) const {
    if (node.id() != sleeper || node.has_mail()) return;
    node.step() == wait ? node.Broadcast({}) : node.WakeAt(wait);
  }
};

TEST_CASE("the end is detected within three heights, and is paid for") {
  const Graph graph = Generated("path:12");
  const NodeSet all = NodeSet::All(12);
  for (NodeId sleeper = 0; sleeper < 12; ++sleeper) {
    for (uint64_t wait = 0; wait < 25; ++wait) {
      TestNetwork test(graph);
      ComponentTrees trees(test.net, SetOf(12, {0}));
      const uint64_t start = test.ledger.now();
      const uint64_t messages = test.costs().messages;
      trees.RunUntilQuiet("late", LateBeep{sleeper, wait}, all);
      const uint64_t busy_probes = wait / 11 + 1;
      CHECK(test.ledger.now() - start == 11 * (busy_probes + 2));
      // The beep, the reports but for one that rides on it, and the stop.
      CHECK(test.costs().messages - messages ==
            graph.degree(sleeper) + busy_probes * sleeper -
                (wait % 11 == 0 && sleeper != 0 ? 1 : 0) + 11);
    }
  }
}

struct SpreadLeast {
  using Message = NodeId;
  using Reduction = Minimum<NodeId>;
  static auto widths(const Knowledge& known) { return Widths(known.id_bits); }
  static void Step(auto& node, NodeId& least) {
    if (node.step() != 0 && !node.InboxImproves(least)) return;
    least = node.step() == 0 ? node.id() : node.inbox();
    node.Broadcast(least);
  }
};

// Tells the neighbours its ID after `skipped` zeros.
struct PaddedId {
  using Message = Payload;
  uint64_t skipped;
  uint64_t width;
  uint64_t max_bits(const Knowledge& /*known*/) const {
    return skipped + width;
  }
  void Step(auto& node, uint64_t& sum) const {
    if (node.step() == 0)
      node.Broadcast(node.Compose().Put(0, skipped).Put(node.id(), width));
    for (const auto mail : node.inbox()) {
      BitReader reader(mail.message);
      reader.Skip(skipped);
      sum += 100 * reader.remaining() + reader.Get(64);
    }
  }
};

TEST_CASE("reductions and payloads run until quiet, in the chosen components") {
  const Graph graph = FromEdges(7, {{2, 1}, {1, 0}, {3, 4}, {5, 6}});
  TestNetwork test(graph);
  ComponentTrees trees(test.net, SetOf(7, {2, 3}));
  PerNode<NodeId> least(7, 9);
  trees.RunUntilQuiet("least", SpreadLeast{}, SetOf(7, {0, 1, 2, 5, 6}), least);
  CHECK(std::ranges::equal(least.Collect(),
                           std::vector<NodeId>{0, 0, 0, 9, 9, 9, 9}));
  for (const uint64_t skipped : {0, 60, 61, 200}) {
    PerNode<uint64_t> sums(7);
    trees.RunUntilQuiet("ids", PaddedId{skipped, 3}, NodeSet::All(7), sums);
    CHECK(std::ranges::equal(
        sums.Collect(), std::vector<uint64_t>{301, 602, 301, 304, 303, 0, 0}));
  }
  PerNode<uint64_t> sums(7);
  CHECK(FailureOf([&] {
          trees.RunUntilQuiet("ids", PaddedId{0, 1}, NodeSet::All(7), sums);
        }).find("in a field of 1 bit") != std::string::npos);
}

// Holds the casts of `trees` against a walk from each node to its root.
void CheckCasts(auto& trees, const Graph& graph, std::span<const Port> parents,
                Rng& rng) {
  const auto bits = static_cast<uint32_t>(1 + rng() % 64);
  PerNode<uint64_t> values(graph.nodes());
  for (uint64_t& value : values.Collect()) value = rng() & LowBits(bits);
  const auto own = values.Collect();
  std::vector<uint64_t> least(own.begin(), own.end());
  std::vector<uint64_t> most = least;
  std::vector<uint64_t> sums = least;
  std::vector<uint64_t> roots = least;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    for (NodeIndex up = node; parents[up] != kNoPort;) {
      up = graph.neighbors(up)[parents[up]];
      least[up] = std::min(least[up], own[node]);
      most[up] = std::max(most[up], own[node]);
      sums[up] = (sums[up] + own[node]) & LowBits(bits);
      roots[node] = own[up];
    }
  }
  CHECK(std::ranges::equal(trees.Min("min", values, bits).Collect(), least));
  CHECK(std::ranges::equal(trees.Max("max", values, bits).Collect(), most));
  CHECK(std::ranges::equal(trees.Sum("sum", values, bits).Collect(), sums));
  CHECK(std::ranges::equal(trees.Broadcast("down", values, bits).Collect(),
                           roots));
}

TEST_CASE("casts work on the elected trees and on a supplied forest") {
  Rng rng(2);
  for (int trial = 0; trial < 100; ++trial) {
    const Graph graph = RandomGraph(rng, 60);
    const NodeSet all = NodeSet::All(graph.nodes());
    TestNetwork test(graph, {.bandwidth = 1 + rng() % 70});
    ComponentTrees trees(test.net, all);
    PerNode<Port> parents(graph.nodes());
    for (NodeIndex node = 0; node < graph.nodes(); ++node)
      parents.Collect()[node] = trees.places().Collect()[node].parent;
    CheckCasts(trees, graph, parents.Collect(), rng);

    // The highest neighbour below a node makes for deep trees.
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      const auto below = std::ranges::count_if(
          graph.neighbors(node), [&](NodeIndex other) { return other < node; });
      parents.Collect()[node] = below == 0 || rng() % 20 == 0
                                    ? kNoPort
                                    : static_cast<Port>(below - 1);
    }
    const RootedForest forest = trees.ForestOf(parents, all);
    CheckCasts(forest, graph, parents.Collect(), rng);
  }
}

TEST_CASE("a supplied forest refuses cycles, and values that do not fit") {
  const Graph graph = Generated("path:3");
  const auto failure = [&](Port first, uint64_t value, bool down) {
    TestNetwork test(graph);
    PerNode<Port> parents(3, 0);
    parents.Collect()[0] = first;
    const PerNode<uint64_t> values(3, value);
    return FailureOf([&] {
      ComponentTrees trees(test.net, NodeSet::All(3));
      const RootedForest forest = trees.ForestOf(parents, NodeSet::All(3));
      down ? forest.Broadcast("cast", values, 4)
           : forest.Min("cast", values, 4);
    });
  };
  for (const bool down : {false, true}) {
    CHECK(failure(Column::kSelf, 15, down) == "OK");
    CHECK(failure(kNoPort, 16, down).find("does not fit") != std::string::npos);
    CHECK(failure(0, 1, down).find("cycle") != std::string::npos);
    CHECK(failure(1, 1, down).find("port 1") != std::string::npos);
  }
}

// A node beeps once for each of its edges.
struct Chatter {
  using Message = Beep;
  bool one_step;
  void Step(auto& node, uint32_t& beeps, Flag going) const {
    if (one_step && node.step() != 0) return;
    going = beeps < node.degree();
    if (!going) return;
    ++beeps;
    node.Broadcast({});
    if (!one_step) node.WakeAt(node.step() + 1);
  }
};

template <bool kHonest>
Output ChatterThenGreet(Network& net, const Input& /*input*/) {
  const NodeSet all = NodeSet::All(net.size());
  ComponentTrees trees(net, all);
  PerNode<uint32_t> beeps(net.size());
  NodeSet going = all;
  if (kHonest)
    trees.RunUntilQuiet("chatter", Chatter{false}, all, beeps, going);
  while (!going.Empty())
    net.Run("chatter", Chatter{true}, {.budget = 1}, beeps, going);
  PerNode<uint32_t> greetings(net.size());
  net.Run("greet", Chatter{true}, {.budget = 1}, greetings, going);
  return {};
}

TEST_CASE("unused trees hide no barrier from the audit, and used ones pass") {
  const audit::AuditOptions options = {.pairs = 37, .nodes = 64};
  const audit::Report cheat =
      audit::Audit({.name = "cheat", .run = ChatterThenGreet<false>}, options);
  REQUIRE(cheat.failed.has_value());
  CHECK(cheat.failed.value().finding.value().cause == audit::Cause::kBarrier);
  CHECK(cheat.failed.value().finding.value().phase == "greet");
  const audit::Report honest =
      audit::Audit({.name = "honest", .run = ChatterThenGreet<true>}, options);
  CHECK(!honest.failed);
  CHECK(honest.timed_phases == honest.sending_phases);
}

}  // namespace
}  // namespace lockstep::testing
