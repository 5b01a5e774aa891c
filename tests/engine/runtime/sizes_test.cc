// State that is too small for the network is an error, not a crash.
#include <doctest/doctest.h>

#include "tests/support/graphs.h"
#include "tests/support/test_network.h"

namespace lockstep::testing {
namespace {

struct Idle {
  using Message = Beep;
  void Step(auto& /*node*/, auto&&... /*locals*/) const {}
};

TEST_CASE("a local or a set that is too small is named") {
  const Graph graph = Generated("path:1000");
  const auto error = [&](const auto& body) {
    TestNetwork test(graph);
    return FailureOf([&] { body(test.net); });
  };
  const auto says = [](const std::string& what) {
    return "FAILED_PRECONDITION: phase 'p': " + what +
           " nodes, but the network has 1000; make it with net.size(), or a "
           "PerPort with net.NewPerPort";
  };
  PerNode<int> fits(1000);
  PerNode<int> short_by_one(999);
  PerNodeList<int> lists;
  PerPort<int> ports;
  NodeSet set(10);
  CHECK(error([&](Network& net) {
          net.Run("p", Idle{}, {.budget = 1}, fits, short_by_one);
        }) == says("local 2, a PerNode, has room for 999"));
  CHECK(error([&](Network& net) {
          net.Local(
              "p", nullptr, [](auto&, auto&&) {}, lists);
        }) == says("local 1, a PerNodeList, has room for 0"));
  CHECK(error([&](Network& net) {
          net.Local(
              "p", nullptr, [](auto&, auto&&) {}, ports);
        }) == says("local 1, a PerPort, has room for 0"));
  CHECK(error([&](Network& net) {
          net.Local(
              "p", nullptr, [](auto&, auto&&) {}, set);
        }) == says("local 1, a NodeSet, has room for 10"));
  NodeSet large(2000);
  const auto with_large = [&](Network& net) {
    net.Run("p", Idle{}, {.budget = 1, .participants = &large});
  };
  CHECK(error(with_large) == "OK");
  large.Insert(1000);
  CHECK(error(with_large) ==
        says("a NodeSet that says who takes part has room for 2000"));
  for (const Schedule& schedule : {Schedule{.budget = 1, .participants = &set},
                                   Schedule{.budget = 1, .starters = &set},
                                   Schedule{.budget = 1, .audience = &set}}) {
    CHECK(error([&](Network& net) { net.Run("p", Idle{}, schedule); }) ==
          says("a NodeSet that says who takes part has room for 10"));
  }
}

TEST_CASE("a set that is too small for an operation says so") {
  NodeSet small(10);
  NodeSet large(1000);
  const std::string error =
      "FAILED_PRECONDITION: a NodeSet with room for 10 nodes is used for 1000; "
      "make it with net.size()";
  CHECK(FailureOf([&] { small.Insert(999); }) == error);
  CHECK(FailureOf([&] { small.Contains(999); }) == error);
  CHECK(FailureOf([&] { large |= small; }) == error);
  CHECK(FailureOf([&] { large &= small; }) == error);
  CHECK(FailureOf([&] { large -= small; }) == error);
}

}  // namespace
}  // namespace lockstep::testing
