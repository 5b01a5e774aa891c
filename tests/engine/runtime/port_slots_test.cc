#include <doctest/doctest.h>

#include "tests/support/graphs.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

// All nodes send on both ports in every step, but node 0 only in the first.
struct Patter {
  using Message = uint32_t;
  uint64_t steps;
  auto widths(const Knowledge& /*known*/) const { return Widths(16); }
  void Step(auto& node, uint32_t& heard) const {
    for (const auto mail : node.inbox()) {
      node.Require(mail.message + 1 == node.step(), "reads a stale message");
      ++heard;
    }
    if (node.step() == steps || (node.id() == 0 && node.step() != 0)) return;
    node.Send(0, static_cast<uint32_t>(node.step()));
    node.Send(1, static_cast<uint32_t>(node.step()));
  }
};

TEST_CASE("a slot is not read again when the stamps come round") {
  const Graph graph = Generated("cycle:300");
  TestNetwork test(graph, {.tuning = {.parallel_work = 0}});
  PerNode<uint32_t> heard(graph.nodes());
  test.net.Run("chatter", Patter{1200}, {.budget = 1200}, heard);
  CHECK(heard.Collect()[1] == 1201);
  CHECK(heard.Collect()[2] == 2400);
}

}  // namespace
}  // namespace lockstep::testing
