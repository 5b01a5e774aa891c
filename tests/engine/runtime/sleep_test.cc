// Node::SleepUntil, against a plain model of who hears what.
#include <cstdint>
#include <type_traits>
#include <vector>

#include <doctest/doctest.h>

#include "tests/support/graphs.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

constexpr uint64_t kDozingSteps = 24;

// What a node does in a step follows from a hash, which the model knows too.
bool DozerSends(uint64_t node, uint64_t step, uint64_t one_in) {
  return step < kDozingSteps && Mix(node, step) % one_in == 0;
}
// Naps end in few of the steps, so that the others take the fast modes.
uint64_t DozerWakes(uint64_t node, uint64_t step) {
  const uint64_t until = (step / 4 + 1 + node % 2) * 4;
  return Mix(step, node) % 5 == 0 && until <= kDozingSteps ? until : 0;
}

template <class Kind>
struct Dozer {
  using Message = Kind;
  uint64_t one_in;
  bool by_port;
  auto widths(const Knowledge& /*known*/) const { return Widths(32); }

  void Step(auto& node, uint64_t& digest) const {
    uint64_t heard = 0;
    if constexpr (std::is_same_v<Kind, Signal>) {
      if (node.has_mail()) heard = uint64_t{1} + node.inbox();
    } else {
      for (const auto [port, id] : node.inbox()) heard = Mix(heard + port, id);
    }
    digest = Mix(digest + node.step(), heard);
    if (DozerSends(node.id(), node.step(), one_in)) Speak(node);
    if (node.step() < kDozingSteps) node.WakeAt(node.step() + 1);
    if (const uint64_t until = DozerWakes(node.id(), node.step()))
      node.SleepUntil(until);
  }

  void Speak(auto& node) const {
    if constexpr (std::is_same_v<Kind, Signal>) {
      node.Broadcast({});
    } else if (by_port) {
      for (Port port = 0; port < node.degree(); ++port)
        node.Send(port, node.id());
    } else {
      node.Broadcast(node.id());
    }
  }
};

template <class Kind>
void CheckDozers(const Graph& graph, uint64_t one_in, bool by_port,
                 bool thin = false) {
  // With few nodes in each block, signals are pushed as they are sent.
  NodeSet dozers(graph.nodes());
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (!thin || node % 64 < 2) dozers.Insert(node);
  }
  std::vector<uint64_t> expected(graph.nodes());
  std::vector<uint64_t> wakes(graph.nodes());
  std::vector<bool> sent(graph.nodes());
  uint64_t messages = 0;
  for (uint64_t step = 0; step <= kDozingSteps; ++step) {
    std::vector<bool> sends(graph.nodes());
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      if (step < wakes[node] || !dozers.Contains(node)) continue;
      uint64_t heard = 0;
      for (Port port = 0; port < graph.degree(node); ++port) {
        const NodeIndex other = graph.neighbors(node)[port];
        if (!sent[other] || step == wakes[node]) continue;
        if (!std::is_same_v<Kind, Signal>) {
          heard = Mix(heard + port, other);
        } else if (heard == 0) {
          heard = 1 + port;
        }
      }
      expected[node] = Mix(expected[node] + step, heard);
      sends[node] = DozerSends(node, step, one_in);
      messages += sends[node] ? graph.degree(node) : 0;
      wakes[node] = DozerWakes(node, step);
    }
    sent = sends;
  }

  Setup setup;
  if (thin) setup.tuning.delivery = Tuning::Delivery::kSparse;
  TestNetwork test(graph, setup);
  PerNode<uint64_t> digests(graph.nodes());
  test.net.Run("doze", Dozer<Kind>{one_in, by_port},
               {.budget = kDozingSteps, .participants = &dozers}, digests);
  CHECK(std::ranges::equal(digests.Collect(), expected));
  CHECK(test.costs().messages == messages);
}

TEST_CASE("a sleeping node hears nothing, however the mail travels") {
  for (const char* spec : {"path:9", "grid:130x130", "star:3000"}) {
    const Graph graph = Generated(spec);
    for (const uint64_t one_in : {1, 3, 200}) {
      CAPTURE(spec);
      CAPTURE(one_in);
      CheckDozers<Signal>(graph, one_in, false);
      CheckDozers<uint32_t>(graph, one_in, false);
      CheckDozers<uint32_t>(graph, one_in, true);
    }
  }
  CheckDozers<Signal>(Generated("path:40000"), 2, false, /*thin=*/true);
}

struct SleepsOnce {
  using Message = Beep;
  uint64_t until;
  bool halts = false;

  void Step(auto& node, uint32_t& runs) const {
    if (++runs == 1) node.SleepUntil(until);
    if (halts || runs == 2) node.Halt();
  }
};

TEST_CASE("sleep ends within the phase, unless the node halts") {
  const Graph graph = Generated("path:2");
  const auto runs = [&](SleepsOnce program, const Schedule& schedule) {
    TestNetwork test(graph);
    PerNode<uint32_t> counts(2);
    test.net.Run("nap", program, schedule, counts);
    return counts.Collect()[0];
  };
  const NodeSet nobody(2);
  CHECK(runs({5}, {.budget = 5}) == 2);
  CHECK(runs({uint64_t{1} << 60}, {}) == 2);
  CHECK(runs({5, true}, {.budget = 5}) == 1);
  CHECK(runs({5}, {.budget = 5, .audience = &nobody}) == 1);
  CHECK(FailureOf([&] {
          runs({6}, {.budget = 5});
        }).ends_with("sleeps until step 6, past the budget of 5"));
  CHECK(FailureOf([&] {
          runs({0}, {.budget = 5});
        }).ends_with("sleeps until step 0, which is not in the future"));
}

}  // namespace
}  // namespace lockstep::testing
