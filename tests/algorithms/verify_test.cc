#include <functional>

#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/base/parallel.h>

#include "tests/algorithms/plugins.h"

namespace lockstep::testing {
namespace {

TEST_CASE("the ruling-set verifier names a witness") {
  const Graph path = Generated("path:9");
  const NodeSet all = NodeSet::All(9);
  const auto failure = [&](const std::vector<NodeIndex>& members,
                           const NodeSet& subset) {
    return CheckRulingSet(path, SetOf(9, members), subset, 4, 3).failure;
  };
  CHECK(failure({1, 5}, all).empty());
  CHECK(failure({0, 4, 5}, all) ==
        "members '4' and '5' are at distance 1, less than 4");
  CHECK(failure({2, 5}, all) ==
        "members '2' and '5' are at distance 3, less than 4");
  CHECK(failure({4}, all) ==
        "node '0' is at distance 4 from the nearest member, more than 3");
  CHECK(failure({}, all) == "node '0' has no member in its component");
  CHECK(failure({4}, SetOf(9, {1, 4, 7})).empty());
  CHECK(failure({4}, SetOf(9, {1, 7})) == "member '4' is not in the subset");
}

TEST_CASE("the ruling-set verifier agrees with brute force") {
  const auto as_value = [](uint64_t distance) {
    return distance == kUnreachable ? Value() : Value(distance);
  };
  int accepted = 0;
  for (uint64_t seed = 0; seed < 600; ++seed) {
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 40);
    const NodeSet subset = RandomSet(rng, graph.nodes(), 0.7);
    const NodeSet set = RandomSet(rng, graph.nodes(), 0.15) & subset;
    const auto distance = AllDistances(graph);
    const uint64_t independence = Independence(distance, set);
    const uint64_t domination = Domination(distance, set, subset);
    const uint64_t a = 1 + rng() % 4;
    const uint64_t b = rng() % 6;

    const Verdict verdict = CheckRulingSet(graph, set, subset, a, b);
    REQUIRE(verdict.measured ==
            Figures{{"independence", as_value(independence)},
                    {"domination", as_value(domination)}});
    REQUIRE(verdict.failure.empty() == (independence >= a && domination <= b));
    accepted += verdict.failure.empty() ? 1 : 0;
  }
  CHECK(accepted > 50);
}

// Runs a plugin, changes one cell of its output, and verifies that.
std::string Tampered(const char* name, const Graph& graph,
                     const RunOptions& options, size_t column, NodeIndex node,
                     uint32_t value) {
  RunResult result = Verified(name, graph, options);
  result.output.columns[column].values[node] = value;
  return Reverified(name, graph, options, result);
}

TEST_CASE("the verifiers of flood and bfs reject any wrong cell") {
  // An odd cycle with a tail, so that every node has one right parent; and an
  // edge apart.
  const Graph graph =
      FromEdges(8, {{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}, {3, 5}, {6, 7}});
  CHECK(Tampered("flood", graph, {}, 0, 7, 0) ==
        "node '7' names '0', but the smallest ID is at '6'");
  const RunOptions from_zero = {.arguments = {{"source", "0"}}};
  CHECK(Tampered("bfs", graph, from_zero, 0, 3, 2) ==
        "node '3' has the parent '2', which is not one step towards the root");

  for (const auto& [name, options] :
       {std::pair("flood", RunOptions{}), {"bfs", {}}, {"bfs", from_zero}}) {
    const Output right = Verified(name, graph, options).output;
    for (size_t column = 0; column < right.columns.size(); ++column) {
      for (NodeIndex node = 0; node < 8; ++node) {
        for (uint32_t value = Column::kNone; value != 8; ++value) {
          const bool accepted =
              Tampered(name, graph, options, column, node, value).empty();
          REQUIRE(accepted == (value == right.columns[column].values[node]));
        }
      }
    }
  }
}

TEST_CASE("a large set's verdict is exact, and the same on any threads") {
  // Members are every 5th row and column of a grid, so 5 apart and within 4.
  const Graph graph = Generated("grid:296x296");
  NodeSet set(graph.nodes());
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (node / 296 % 5 == 0 && node % 296 % 5 == 0) set.Insert(node);
  }
  NodeSet crowded = set;
  crowded.Insert(200 * 296 + 102);
  NodeSet lone(graph.nodes());
  lone.Insert(0);
  const NodeSet all = NodeSet::All(graph.nodes());
  for (const size_t threads : {1, 8}) {
    WithThreads(threads, [&] {
      const Verdict right = CheckRulingSet(graph, set, all, 5, 4);
      CHECK(right.failure.empty());
      CHECK(FindFigure(right.measured, "independence") == Value(uint64_t{5}));
      CHECK(FindFigure(right.measured, "domination") == Value(uint64_t{4}));
      CHECK(CheckRulingSet(graph, crowded, all, 5, 4).failure ==
            "members '59300' and '59302' are at distance 2, less than 5");
      CHECK(CheckRulingSet(graph, lone, all, 5, 4).failure ==
            "node '87615' is at distance 590 from the nearest member, more "
            "than 4");
    });
  }
}

}  // namespace
}  // namespace lockstep::testing
