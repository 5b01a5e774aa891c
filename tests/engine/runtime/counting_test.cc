// Counts worked out by hand.

#include <set>
#include <vector>

#include <doctest/doctest.h>

#include "tests/support/graphs.h"
#include "tests/support/print.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

// Passes a token of `bits` bits on to all neighbours, once.
struct Wave {
  using Message = uint8_t;
  uint32_t bits;
  auto widths(const Knowledge& /*known*/) const { return Widths(bits); }
  void Step(auto& node) const {
    node.Broadcast(1);
    node.Halt();
  }
};

// Beeps in one given step.
struct LateBeep {
  using Message = Beep;
  uint64_t when;
  void Step(auto& node) const {
    if (node.step() == when) node.Broadcast({});
    if (node.step() < when) node.WakeAt(when);
  }
};

// Sends port + 1 bytes on each port.
struct GrowingLetters {
  using Message = Payload;
  uint64_t max_bits(const Knowledge& known) const {
    return 8 * known.max_degree;
  }
  void Step(auto& node, std::span<uint64_t> received) const {
    for (const auto [port, payload] : node.inbox())
      received[port] = payload.bits;
    for (Port port = 0; node.step() == 0 && port < node.degree(); ++port) {
      node.Send(port, node.Compose().Put(0, 8ULL * (port + 1)));
    }
  }
};

TEST_CASE("a wave along a path") {
  const Graph graph = Generated("path:5");
  const NodeSet end = SetOf(5, {0});
  TestNetwork test(graph);
  test.net.Run("wave", Wave{3}, {.budget = 100, .starters = &end});
  CHECK(test.costs() == Costs{5, 5, 8, 24, 3});
}

TEST_CASE("a wave from a leaf of a star") {
  const Graph graph = Generated("star:6");
  const NodeSet leaf = SetOf(6, {3});
  TestNetwork test(graph);
  test.net.Run("wave", Wave{1}, {.budget = 100, .starters = &leaf});
  CHECK(test.costs() == Costs{3, 3, 1 + 5 + 4, 10, 1});
}

TEST_CASE("a fragmented wave round a cycle") {
  const Graph graph = Generated("cycle:6");
  const NodeSet first = SetOf(6, {0});
  TestNetwork test(graph, {.bandwidth = 8});
  // Four steps, by 1, 2, 2 and 1 nodes; 20 bits go as 8 + 8 + 4.
  test.net.Run("wave", Wave{20}, {.fragment = true, .starters = &first});
  CHECK(test.costs() == Costs{12, 12, 36, 240, 8});
}

TEST_CASE("a short payload ends early, but the step takes the full time") {
  const Graph graph = Generated("star:4");
  TestNetwork test(graph, {.bandwidth = 10, .known_degree = 5});
  auto received = test.net.NewPerPort<uint64_t>();
  test.net.Run("letters", GrowingLetters{}, {.budget = 1, .fragment = true},
               received);
  // The hub sends 8, 10 + 6 and 10 + 10 + 4 bits, and each leaf 8.
  CHECK(test.costs() == Costs{3, 3, 9, 72, 10});
  CHECK(test.ledger.now() == 4);
  CHECK(received.Collect(3)[0] == 24);
  CHECK(received.Collect(0)[2] == 8);
}

TEST_CASE("budgets are charged in full, up to the last activity") {
  const Graph graph = Generated("path:2");
  constexpr uint64_t kHuge = 10'000'000'000'000'001;
  TestNetwork test(graph);
  Network& net = test.net;
  net.Phase("outer", 3 * kHuge, [&] {
    for (uint64_t i = 0; i < 2; ++i) {
      const Scope iteration = net.Iteration(i);
      net.Run("inner", LateBeep{kHuge - 5}, {.budget = kHuge});
    }
  });
  net.Run("last", LateBeep{7}, {.budget = kHuge});
  const NodeSet nobody(2);
  net.Run("silent", LateBeep{0}, {.budget = kHuge, .starters = &nobody});
  CHECK(test.costs() == Costs{3 * kHuge + 8, 3, 6, 6, 1});

  std::vector<std::pair<std::string, uint64_t>> rounds;
  for (const PhaseCosts& phase : test.ledger.phases()) {
    rounds.emplace_back(phase.name, phase.costs.rounds);
  }
  CHECK(rounds == decltype(rounds){{"outer/inner", 2 * kHuge},
                                   {"outer/idle", kHuge},
                                   {"last", 8},
                                   {"silent", 0}});

  NodeSet output(2);
  const auto set_to = [](bool value) {
    return [value](auto& node, Flag flag) { node.SetOutput(flag, value); };
  };
  net.Local("same", nullptr, set_to(false), output);
  CHECK(test.costs().rounds == 3 * kHuge + 8);
  net.Local("changed", nullptr, set_to(true), output);
  CHECK(test.costs().rounds == 5 * kHuge);
}

TEST_CASE("a repeated loop is charged for the iterations that it skips") {
  const Graph graph = Generated("path:2");
  TestNetwork test(graph);
  test.net.Repeat(1'000'000'000'000, [&](uint64_t index) {
    test.net.Run("beep", LateBeep{0}, {.budget = 7});
    return index < 2;
  });
  CHECK(test.costs() == Costs{15, 3, 6, 6, 1});
  test.net.Publish(NodeSet::All(2));
  CHECK(test.costs().rounds == 7'000'000'000'000);
  CHECK(FailureOf([&] {
          test.net.Repeat(2, [&](uint64_t index) {
            test.net.Phase("uneven", index + 1, [] {});
            return true;
          });
        }).ends_with("iteration 1 took 2 rounds, but the first took 1"));
}

TEST_CASE("a node without neighbours sends nothing") {
  const Graph graph = FromEdges(3, {});
  TestNetwork test(graph);
  test.net.Run("wave", Wave{4}, {.budget = 9});
  CHECK(test.costs() == Costs{});
}

struct Draw {
  using Message = Beep;
  void Step(auto& node, uint64_t& first, uint64_t& second) const {
    (node.step() == 0 ? first : second) = node.random().Bits(64);
    if (node.step() == 0) node.WakeAt(1);
  }
};

TEST_CASE("random streams are keyed by seed, ID, phase, iteration and step") {
  const Graph graph = Generated("path:2");
  const auto draw = [&](Setup setup, const char* name, uint64_t iteration,
                        uint64_t delay) {
    TestNetwork test(graph, std::move(setup));
    test.net.Phase("delay", delay, [] {});
    const Scope scope = test.net.Iteration(iteration);
    PerNode<uint64_t> first(2);
    PerNode<uint64_t> second(2);
    test.net.Run(name, Draw{}, {.budget = 1}, first, second);
    return std::vector{first.Collect()[0], first.Collect()[1],
                       second.Collect()[0], second.Collect()[1]};
  };
  const auto base = draw({}, "a", 0, 0);
  CHECK(draw({}, "a", 0, 1000) == base);
  CHECK(draw({.ids = {1, 0}}, "a", 0, 0)[1] == base[0]);
  std::set<uint64_t> distinct;
  for (const auto& values : {base, draw({.seed = 2}, "a", 0, 0),
                             draw({}, "b", 0, 0), draw({}, "a", 1, 0)}) {
    distinct.insert(values.begin(), values.end());
  }
  CHECK(distinct.size() == 16);
}

TEST_CASE("a random stream is uniform") {
  std::array<int, 6> faces = {};
  int hits = 0;
  for (NodeId id = 0; id < 60'000; ++id) {
    RandomStream stream(42, id);
    ++faces.at(stream.Below(6));
    hits += stream.Chance(0.1) ? 1 : 0;
  }
  for (const int count : faces) CHECK(std::abs(count - 10'000) < 400);
  CHECK(std::abs(hits - 6'000) < 300);
}

}  // namespace
}  // namespace lockstep::testing
