#include <vector>

#include <doctest/doctest.h>

#include <lockstep/engine/base/parallel.h>

#include "tests/engine/runtime/naive_executor.h"
#include "tests/support/chaos.h"
#include "tests/support/graphs.h"
#include "tests/support/print.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

struct RandomPhase {
  RandomPhase(Rng& rng, NodeIndex nodes)
      : kind(rng() % kChaosKinds),
        plan({rng(), 1 + rng() % 12, 1ULL << rng() % 5, rng() % 4 == 0}),
        participants(RandomSet(rng, nodes, rng() % 2 == 0 ? 1 : 0.8)),
        starters(
            RandomSet(rng, nodes, std::array{1.0, 1.0, 0.1, 0.01}[rng() % 4])),
        audience(RandomSet(rng, nodes, rng() % 2 == 0 ? 1 : 0.5)) {}

  Schedule schedule() const {
    if (plan.ends_itself)
      return {.fragment = true, .participants = &participants};
    return {plan.last_step, true, &participants, &starters, &audience};
  }

  uint64_t kind;
  ChaosPlan plan;
  NodeSet participants;
  NodeSet starters;
  NodeSet audience;
};

struct Outcome {
  std::vector<uint64_t> states;
  Costs costs;
  std::vector<TraceRow> trace;
};

Outcome OnEngine(const Graph& graph, Setup setup,
                 const std::vector<RandomPhase>& phases) {
  Outcome outcome;
  setup.supervision.on_round = [&](const ActiveRound& row) {
    outcome.trace.push_back({row.round, row.active_nodes, row.messages,
                             row.bits, row.max_edge_bits});
  };
  TestNetwork test(graph, setup);
  PerNode<uint64_t> states(graph.nodes());
  for (const RandomPhase& phase : phases) {
    WithChaos(phase.kind, phase.plan, [&](const auto& program) {
      test.net.Run("chaos", program, phase.schedule(), states);
    });
  }
  outcome.states.assign(states.Collect().begin(), states.Collect().end());
  outcome.costs = test.costs();
  return outcome;
}

Outcome OnNaiveExecutor(const Graph& graph, const Setup& setup,
                        const std::vector<RandomPhase>& phases) {
  NaiveExecutor naive(graph, setup.ids, TestNetwork::KnowledgeOf(graph, setup));
  std::vector<uint64_t> states(graph.nodes());
  for (const RandomPhase& phase : phases) {
    WithChaos(phase.kind, phase.plan, [&](const auto& program) {
      naive.Run(program, phase.schedule(), states);
    });
  }
  return {states, naive.costs(), naive.trace()};
}

TEST_CASE("random programs run as on the naive executor") {
  using Delivery = Tuning::Delivery;
  for (const size_t threads : {1, 2, 8}) {
    WithThreads(threads, [&] {
      uint64_t messages = 0;
      for (uint64_t seed = 0; seed < 40; ++seed) {
        Rng rng(100 * threads + seed);
        const Graph graph =
            seed % 10 >= 8 ? Generated(seed % 20 >= 10 ? "grid:40x70"
                                                       : "regular:n=3000,d=3")
                           : RandomGraph(rng, seed % 4 == 0 ? 1500 : 200);
        Setup setup = {.ids = RandomIds(rng, graph.nodes()),
                       .bandwidth = std::array<uint64_t, 4>{
                           0, 7, 64, kUnlimited}[rng() % 4]};
        std::vector<RandomPhase> phases;
        while (phases.size() < 5) phases.emplace_back(rng, graph.nodes());
        const Outcome expected = OnNaiveExecutor(graph, setup, phases);
        messages += expected.costs.messages;

        for (const Delivery delivery :
             {Delivery::kSparse, Delivery::kDense, Delivery::kAutomatic}) {
          CAPTURE(threads);
          CAPTURE(seed);
          CAPTURE(delivery);
          // Low thresholds make small graphs take the parallel and hub paths,
          // and change between those and the serial ones.
          setup.tuning = {delivery,          seed % 2 * 300, 20,          50, 4,
                          3 + seed % 3 * 15, seed % 5 * 40,  seed % 7 * 3};
          const Outcome actual = OnEngine(graph, setup, phases);
          REQUIRE(actual.costs == expected.costs);
          REQUIRE(actual.trace == expected.trace);
          REQUIRE(actual.states == expected.states);
        }
      }
      CHECK(messages > 100'000);
    });
  }
}

TEST_CASE("thin phases on a large graph run as on the naive executor") {
  // Its rows are longer than a page, so all mail up or down changes pages.
  const Graph graph = Generated("grid:5x5000");
  for (uint64_t seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Setup setup = {.ids = RandomIds(rng, graph.nodes()),
                         .bandwidth = kUnlimited};
    std::vector<RandomPhase> phases;
    for (uint64_t kind = 0; kind < kChaosKinds; ++kind) {
      RandomPhase& phase = phases.emplace_back(rng, graph.nodes());
      phase.kind = kind;
      phase.plan = {rng(), 1 + seed % 3, 14, false};
      phase.starters.Clear();
      phase.starters.Insert(static_cast<NodeIndex>(rng() % graph.nodes()));
    }
    const Outcome expected = OnNaiveExecutor(graph, setup, phases);
    const Outcome actual = OnEngine(graph, setup, phases);
    CHECK(expected.costs.messages > 0);
    CHECK(actual.trace == expected.trace);
    CHECK(actual.states == expected.states);
  }
}

struct LeaveAndTell {
  using Message = Beep;
  void Step(auto& node, Flag stays, Flag heard) const {
    stays = false;
    if (node.has_mail()) heard = true;
    if (node.step() < 2) node.Broadcast({});
  }
};

TEST_CASE(
    "a thin phase keeps its participants, and its sets know their members") {
  const Graph graph = Generated("path:100000");
  TestNetwork test(graph);
  NodeSet stays = NodeSet::All(graph.nodes());
  NodeSet heard(graph.nodes());
  NodeSet starters(graph.nodes());
  starters.Insert(4095);
  test.net.Run("leave", LeaveAndTell{},
               {.budget = 2, .participants = &stays, .starters = &starters},
               stays, heard);
  CHECK(heard.Members() ==
        std::vector<NodeIndex>{4093, 4094, 4095, 4096, 4097});
  CHECK(stays == NodeSet::All(graph.nodes()) - heard);
  CHECK(FailureOf([&] {
          test.net.Run("wait", LeaveAndTell{},
                       {.participants = &heard, .starters = &stays}, stays,
                       heard);
        }).find("node '4093' waits for ever") != std::string::npos);
  TestNetwork other(graph);
  const NodeSet nobody(graph.nodes());
  CHECK(FailureOf([&] {
          other.net.Run("wait", LeaveAndTell{}, {.starters = &nobody}, stays,
                        heard);
        }).find("node '0' waits for ever") != std::string::npos);
}

TEST_CASE(
    "a node's state after T rounds depends only on what is within T hops") {
  uint64_t changed_elsewhere = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    Rng rng(seed);
    const Graph graph = Generated(seed % 2 == 0 ? "grid:12x12" : "tree:144");
    RandomPhase phase(rng, graph.nodes());
    phase.plan = {rng(), 1 + rng() % 4, 12, false};
    phase.participants = phase.starters = phase.audience = NodeSet::All(144);
    const auto watched = static_cast<NodeIndex>(rng() % graph.nodes());
    const auto distance = AllDistances(graph)[watched];
    const auto far = [&](Edge edge) {
      return std::min(distance[edge.a], distance[edge.b]) >
             phase.plan.last_step;
    };

    auto edges = EdgesOf(graph);
    std::erase_if(edges,
                  [&](Edge edge) { return far(edge) && rng() % 2 == 0; });
    for (int i = 0; i < 100; ++i) {
      const Edge edge = {static_cast<NodeIndex>(rng() % 144),
                         static_cast<NodeIndex>(rng() % 144)};
      if (far(edge)) edges.push_back(edge);
    }
    const Setup setup = {.bandwidth = kUnlimited, .known_degree = 143};
    const auto before = OnEngine(graph, setup, {phase}).states;
    const auto after = OnEngine(FromEdges(144, edges), setup, {phase}).states;
    CHECK(before[watched] == after[watched]);
    changed_elsewhere += before != after ? 1 : 0;
  }
  CHECK(changed_elsewhere == 60);
}

}  // namespace
}  // namespace lockstep::testing
