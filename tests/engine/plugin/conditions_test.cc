// RunUnder: faults, and each node's costs.
#include <algorithm>
#include <numeric>
#include <utility>

#include <doctest/doctest.h>

#include <lockstep/engine/plugin/run.h>
#include <lockstep/engine/runtime/network.h>

#include "tests/support/graphs.h"

namespace lockstep::testing {
namespace {

// Each node greets in every step, and keeps a digest of who it heard.
struct GreetsByLetter {
  using Message = NodeId;
  bool by_port;
  auto widths(const Knowledge& /*known*/) const { return Widths(20); }

  void Step(auto& node, uint32_t& least, uint32_t& heard) const {
    for (const auto [port, id] : node.inbox()) {
      least = std::min(least, id);
      ++heard;
    }
    if (node.step() != 0) return;
    if (!by_port) return node.Broadcast(node.id());
    for (Port port = 0; port < node.degree(); ++port)
      node.Send(port, node.id());
  }
};

struct GreetsByMinimum {
  using Message = NodeId;
  using Reduction = Minimum<NodeId>;
  auto widths(const Knowledge& /*known*/) const { return Widths(20); }

  void Step(auto& node, uint32_t& least, uint32_t& /*heard*/) const {
    if (node.step() == 0) return node.Broadcast(node.id());
    least = node.inbox();
  }
};

struct CountsBeeps {
  using Message = Beep;

  void Step(auto& node, uint32_t& /*least*/, uint32_t& heard) const {
    if (node.step() == 0 && node.id() == 0) node.Broadcast({});
    heard += node.has_mail() ? 1 : 0;
  }
};

// Node 0 sends in steps 0 and 6 and sleeps between. Node 1 sends in step 2,
// which is lost, and in step 7, which is not.
struct NapsBetweenCalls {
  using Message = Beep;

  void Step(auto& node, uint32_t& /*least*/, uint32_t& heard) const {
    if (node.has_mail()) node.SetOutput(heard, heard + 1);
    const uint64_t step = node.step();
    if (node.id() == 0) {
      if (step == 0 || step == 6) node.Broadcast({});
      if (step == 0) node.SleepUntil(6);
    } else {
      if (step == 0) node.WakeAt(2);
      if (step == 2) node.NoteDecided();
      if (step == 2 || step == 7) node.Broadcast({});
    }
  }
};

template <auto kProgram, uint64_t kBudget>
Output RunGreeting(Network& net, const Input& /*input*/) {
  PerNode<uint32_t> least(net.size(), Column::kNone);
  PerNode<uint32_t> heard(net.size());
  net.Run("greet", kProgram, {.budget = kBudget, .fragment = true}, least,
          heard);
  Output output;
  output.columns.push_back(
      {"least", Column::Kind::kNumber, std::move(least).Release()});
  output.columns.push_back(
      {"heard", Column::Kind::kNumber, std::move(heard).Release()});
  return output;
}

template <auto kProgram, uint64_t kBudget = 1>
ObservedRun Greeted(const Graph& graph, const Conditions& conditions,
                    const RunOptions& options = {}) {
  return Require(RunUnder(
      conditions, {.name = "greet", .run = RunGreeting<kProgram, kBudget>},
      graph, options));
}

FaultCounts FaultsOf(const ObservedRun& outcome) {
  return outcome.observed.faults.value_or(FaultCounts{});
}
NodeCosts NodeCostsOf(const ObservedRun& outcome) {
  return outcome.observed.node_costs.value_or(NodeCosts{});
}
uint64_t TotalOf(const auto& values) {
  return std::accumulate(values.begin(), values.end(), uint64_t{0});
}

TEST_CASE("loss strikes each edge alike, whatever carries the message") {
  const Graph graph = Generated("torus:100x100");
  const Conditions lossy = {.loss = 0.25, .per_node = true};
  const auto letters =
      Greeted<GreetsByLetter{false}>(graph, lossy, {.threads = 1});
  const uint64_t lost = FaultsOf(letters).lost;
  CHECK(letters.run.costs.messages == 40'000);
  CHECK(lost > 9'600);
  CHECK(lost < 10'400);
  const auto& columns = letters.run.output.columns;
  CHECK(TotalOf(columns[1].values) == 40'000 - lost);
  CHECK(std::ranges::equal(NodeCostsOf(letters).received, columns[1].values));

  for (const auto& other :
       {Greeted<GreetsByLetter{true}>(graph, lossy, {.threads = 4}),
        Greeted<GreetsByMinimum{}>(graph, lossy, {.threads = 3})}) {
    CHECK(std::ranges::equal(other.run.output.columns[0].values,
                             columns[0].values));
    CHECK(other.observed.node_costs == letters.observed.node_costs);
  }
  CHECK(FaultsOf(Greeted<GreetsByMinimum{}>(graph, lossy, {.seed = 2})).lost !=
        lost);
}

TEST_CASE("each edge of a broadcast is lost by itself") {
  const auto star =
      Greeted<GreetsByMinimum{}>(Generated("star:1001"), {.loss = 0.5});
  const auto deaf =
      std::ranges::count(star.run.output.columns[0].values, Column::kNone);
  CHECK(deaf > 430);
  CHECK(deaf < 570);
}

TEST_CASE("a message is lost with any one of its fragments") {
  const Graph graph = Generated("torus:100x100");
  const auto halves = Greeted<GreetsByLetter{false}>(
      graph, {.loss = 0.5, .per_node = true}, {.bandwidth = 10});
  CHECK(TotalOf(NodeCostsOf(halves).sent) == 80'000);
  CHECK(FaultsOf(halves).lost > 39'000);
  CHECK(TotalOf(halves.run.output.columns[1].values) > 9'600);
  CHECK(TotalOf(halves.run.output.columns[1].values) < 10'400);
}

TEST_CASE("a node that has crashed is silent, and has no output") {
  const Graph graph = Generated("torus:50x50");
  const auto outcome =
      Greeted<GreetsByLetter{false}>(graph, {.crash = 0.2, .crash_by = 1});
  const NodeSet& crashed = outcome.observed.crashed;
  CHECK(FaultsOf(outcome).crashed == crashed.Count());
  CHECK(crashed.Count() > 420);
  CHECK(crashed.Count() < 580);
  CHECK(outcome.run.costs.messages == 4 * (2'500 - crashed.Count()));
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const auto alive = std::ranges::count_if(
        graph.neighbors(node),
        [&](NodeIndex other) { return !crashed.Contains(other); });
    REQUIRE(outcome.run.output.columns[1].values[node] ==
            (crashed.Contains(node) ? Column::kNone : alive));
  }
}

TEST_CASE("noise flips beeps and silences, in silent rounds too") {
  const Graph graph = Generated("path:3");
  const auto outcome = Greeted<CountsBeeps{}, 5>(graph, {.noise = 1});
  CHECK(std::ranges::equal(outcome.run.output.columns[1].values,
                           std::vector<uint32_t>{5, 4, 5}));
  CHECK(FaultsOf(outcome).flipped == 15);
  CHECK(FaultsOf(Greeted<GreetsByMinimum{}>(graph, {.noise = 1})).flipped == 0);
}

TEST_CASE("a node's costs leave out its sleep, and the mail that it missed") {
  const auto outcome =
      Greeted<NapsBetweenCalls{}, 100>(Generated("path:2"), {.per_node = true});
  CHECK(outcome.run.costs.rounds == 8);
  const NodeCosts expected = {
      .decided = {8, 2}, .awake = {3, 8}, .sent = {2, 2}, .received = {1, 2}};
  CHECK(NodeCostsOf(outcome) == expected);
}

TEST_CASE("a phase that noise keeps going is given up") {
  const auto outcome = Greeted<CountsBeeps{}, uint64_t{1} << 50>(
      Generated("path:3"), {.noise = 0.5, .patience = 100});
  CHECK(outcome.observed.gave_up);
  CHECK(outcome.run.verified == false);
  CHECK(FindFigure(outcome.run.result, "violations") == Value(uint64_t{3}));
}

}  // namespace
}  // namespace lockstep::testing
