// A program that runs in blocks must do exactly what it does node by node,
// which the other tests hold to the naive executor.
#include <hwy/targets.h>

#include <string>
#include <utility>
#include <vector>

#include <doctest/doctest.h>

#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/vector_target.h>
#include <lockstep/engine/executor/diagonals.h>

#include "tests/support/graphs.h"
#include "tests/support/print.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

constexpr uint64_t kBlockSteps = 6;

struct BeepMessages {
  using Message = Beep;
  static auto Read(auto& node) { return Select(node.has_mail(), 1U, 0U); }
  static void Write(auto& node, const auto& /*hash*/) { node.Broadcast({}); }
};

template <class Number, template <class> class Fold>
struct NumberMessages {
  using Message = Number;
  using Reduction = Fold<Number>;
  auto widths(const Knowledge& /*known*/) const { return Widths(20); }
  static auto Read(auto& node) {
    return node.inbox() + Select(node.InboxImproves(Number{0x7fff7}), 5U, 0U);
  }
  static void Write(auto& node, const auto& hash) {
    node.Broadcast(hash >> 12 | 1U);
  }
};

struct RangeMessages {
  using Message = IdRange;
  using Reduction = Extremes;
  auto widths(const Knowledge& /*known*/) const { return Widths(10, 12); }
  static auto Read(auto& node) {
    return node.inbox().low * 5000U + node.inbox().high;
  }
  static void Write(auto& node, const auto& hash) {
    node.Broadcast({hash >> 22, hash & 4095U});
  }
};

// Uses every operation on values, and all that a node can do.
template <class Messages, bool kInBlocks>
struct Busy : Messages {
  static constexpr bool kRunsInBlocks = kInBlocks;
  double talkativeness;

  void Step(auto& node, auto&& wide, auto&& narrow, auto flag,
            auto given) const {
    wide = (wide ^ Messages::Read(node)) * kGoldenRatio + node.degree();
    wide = wide - (node.id() << 3) + wide / 7U + wide % 8U + wide % 11U;
    narrow = (Max(narrow, node.id()) - Min(~narrow, 1U << 31)) * 0x9e3779b9U;
    node.Where(flag != given || wide >> 60 == 3U, [&] {
      wide = wide ^ node.random().Bits(40);
      node.Where(!(narrow <= node.id() * 99999U) && node.has_mail(),
                 [&] { node.SetOutput(narrow, narrow + 1U); });
    });
    flag = node.random().AllHeads(Select(
               (wide & 7U) == 0U, 70U, 1U + (narrow >> 30))) == (wide > narrow);
    if (node.step() == kBlockSteps) return;
    node.Where(node.random().Chance(talkativeness),
               [&] { Messages::Write(node, narrow); });
    node.Where(narrow >= 3U << 30, [&] {
      node.WakeAt(Min(node.step() + 1 + (wide >> 62), kBlockSteps));
    });
    node.Where(wide < ~uint64_t{0} / 20, [&] { node.Halt(); });
  }
};

template <bool kInBlocks>
struct Prepare {
  static constexpr bool kRunsInBlocks = kInBlocks;
  void operator()(auto& node, auto&& wide, auto flag) const {
    wide = wide + node.random().Bits(64) + node.id();
    flag = node.random().Chance(0.5);
  }
};

// The states and the trace.
template <bool kInBlocks>
std::vector<uint64_t> BusyOutcome(const Graph& graph, uint64_t seed) {
  std::vector<uint64_t> outcome;
  Rng rng(seed);
  Setup setup = {.bandwidth = 64, .tuning = {.parallel_work = 500}};
  if (seed % 2 == 0) setup.ids = RandomIds(rng, graph.nodes());
  // Single nodes never go by diagonals here, so those are checked as well.
  if (!kInBlocks) setup.tuning.delivery = Tuning::Delivery::kSparse;
  setup.supervision.on_round = [&](const ActiveRound& row) {
    outcome.insert(outcome.end(),
                   {row.round, row.active_nodes, row.messages, row.bits});
  };
  TestNetwork test(graph, setup);
  PerNode<uint64_t> wide(graph.nodes());
  PerNode<uint32_t> narrow(graph.nodes());
  NodeSet flags(graph.nodes());
  const auto run = [&]<class Messages>(Messages messages) {
    const NodeSet participants = RandomSet(rng, graph.nodes(), 0.9);
    const NodeSet starters =
        RandomSet(rng, graph.nodes(), seed % 3 == 0 ? 0.1 : 1);
    const NodeSet audience = RandomSet(rng, graph.nodes(), 0.7);
    test.net.Local("prepare", &starters, Prepare<kInBlocks>{}, wide, flags);
    test.net.Run("busy",
                 Busy<Messages, kInBlocks>{messages, seed % 4 < 2 ? 0.9 : 0.1},
                 {kBlockSteps, false, &participants, &starters, &audience},
                 wide, narrow, flags, audience);
    outcome.push_back(test.costs().rounds);
  };
  run(BeepMessages{});
  run(NumberMessages<uint64_t, Minimum>{});
  run(NumberMessages<uint32_t, BitwiseOr>{});
  run(RangeMessages{});
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    outcome.insert(outcome.end(), {wide.Collect()[node], narrow.Collect()[node],
                                   flags.Contains(node)});
  }
  return outcome;
}

TEST_CASE("blocks do what single nodes do, with every instruction set") {
  uint64_t seed = 0;
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().DeInit();
    internal::ChooseKernels();
    CHECK(VectorTarget() == hwy::TargetName(target));
    for (const char* name : {"grid:31x70", "torus:20x33", "grid:9x10x11",
                             "gnm:n=1500,m=1500", "rmat:scale=10,factor=8"}) {
      const Graph graph = Generated(name);
      for (int i = 0; i < 4; ++i, ++seed) {
        CAPTURE(VectorTarget());
        CAPTURE(name);
        CAPTURE(seed);
        WithThreads(1 + seed % 3, [&] {
          CHECK(BusyOutcome<true>(graph, seed) ==
                BusyOutcome<false>(graph, seed));
        });
      }
    }
  }
  hwy::SetSupportedTargetsForTest(0);
  internal::ChooseKernels();
}

template <bool kInBlocks>
struct Offender {
  using Message = uint32_t;
  using Reduction = BitwiseOr<uint32_t>;
  static constexpr bool kRunsInBlocks = kInBlocks;
  int offence;

  auto widths(const Knowledge& /*known*/) const { return Widths(4); }
  void Step(auto& node) const {
    if (node.step() == 0) node.Broadcast(1U);
    node.Where(node.id() >= 77U, [&] {
      if (offence == 0) node.Broadcast(node.id());
      if (offence == 1) node.Broadcast(0U);
      if (offence == 2) node.Broadcast(1U);
      if (offence == 3 && node.step() == 1) node.Broadcast(1U);
      if (offence == 4) node.WakeAt(node.id());
      if (offence == 5) node.Require(node.id() < 77U, "gives up");
    });
  }
};

TEST_CASE("a block breaks a rule as its first offending node would") {
  const Graph graph = Generated("cycle:200");
  for (int offence = 0; offence < 6; ++offence) {
    const auto failure = [&](const auto& program) {
      return FailureOf([&] {
        TestNetwork(graph).net.Run("offend", program, {.budget = 1});
      });
    };
    const std::string text = failure(Offender<true>{offence});
    CHECK(text == failure(Offender<false>{offence}));
    CHECK(text.find("node '77'") != std::string::npos);
  }
}

TEST_CASE("only a graph whose arcs all lie on a few diagonals has them") {
  const auto count = [](const Graph& graph) {
    const auto diagonals = internal::Diagonals::Of(graph);
    return diagonals ? diagonals->count() : 0;
  };
  CHECK(count(Generated("grid:31x70")) == 4);
  CHECK(count(Generated("torus:200x330")) == 8);
  CHECK(count(Generated("grid:9x10x11")) == 6);
  CHECK(count(Generated("regular:n=1000,d=4")) == 0);
  auto edges = EdgesOf(Generated("grid:100x100"));
  edges.push_back({4321, 4328});
  CHECK(count(FromEdges(10'000, edges)) == 0);
}

}  // namespace
}  // namespace lockstep::testing
