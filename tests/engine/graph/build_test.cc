#include <algorithm>
#include <numeric>
#include <random>

#include <doctest/doctest.h>

#include <lockstep/engine/graph/build.h>
#include <lockstep/engine/graph/components.h>
#include <lockstep/engine/graph/edge_chunks.h>

#include "tests/engine/graph/rows.h"

namespace lockstep::testing {
namespace {

// Each edge has one end among the first `hubs` nodes.
void CheckRandomEdges(NodeIndex nodes, NodeIndex hubs, size_t count) {
  CAPTURE(nodes);
  CAPTURE(hubs);
  std::mt19937 random(nodes + count);
  std::vector<Edge> edges(count);
  for (Edge& edge : edges) {
    edge = {static_cast<NodeIndex>(random() % hubs),
            static_cast<NodeIndex>(random() % nodes)};
    if (random() % 2 == 0) std::swap(edge.a, edge.b);
  }
  const Rows expected = NaiveRows(nodes, edges);
  for (const size_t threads : {1, 8}) {
    WithThreads(threads, [&] {
      CHECK(RowsOf(GraphFromEdges(nodes, edges).value()) == expected);
    });
  }
}

TEST_CASE("small graphs equal those of a naive builder") {
  for (NodeIndex nodes = 1; nodes < 40; ++nodes) {
    for (const size_t count : {0, 1, 30, 500}) {
      CheckRandomEdges(nodes, nodes, count);
    }
  }
}

TEST_CASE("so do graphs of several chunks, however skewed") {
  CheckRandomEdges(70001, 70001, 2 * kChunkEdges + 5);
  CheckRandomEdges(70001, 50, 2 * kChunkEdges);
  CheckRandomEdges(400000, 1, 2 * kChunkEdges);
  CheckRandomEdges(3, 3, 2 * kChunkEdges);
}

TEST_CASE("CSR arrays give the same graph, tidy or not") {
  constexpr NodeIndex kNodes = 9000;
  std::mt19937 random(1);
  std::vector<Edge> edges(30000);
  for (Edge& edge : edges) {
    edge = {static_cast<NodeIndex>(random() % kNodes),
            static_cast<NodeIndex>(random() % kNodes)};
  }
  const Rows expected = NaiveRows(kNodes, edges);
  // Spoils the rows, and returns whether they still take the fast path.
  const auto is_tidy = [&](const auto& spoil) {
    Rows rows = expected;
    spoil(rows);
    std::vector<int64_t> offsets = {0};
    std::vector<int> targets;
    for (const auto& row : rows) {
      targets.insert(targets.end(), row.begin(), row.end());
      offsets.push_back(static_cast<int64_t>(targets.size()));
    }
    CHECK(RowsOf(GraphFromCsr(offsets, targets).value()) == expected);
    CHECK(
        RowsOf(GraphFromCsr(std::vector<int>(offsets.begin(), offsets.end()),
                            std::vector<size_t>(targets.begin(), targets.end()))
                   .value()) == expected);
    const auto unused = [](size_t) { return int64_t{0}; };
    return internal::GraphFromTidyRows(internal::IntegersOf(offsets, unused),
                                       internal::IntegersOf(targets, unused))
        .has_value();
  };
  REQUIRE(expected[5000].size() >= 2);
  CHECK(is_tidy([](Rows&) {}));
  CHECK(is_tidy([](Rows& rows) {
    for (NodeIndex node = 3000; node < 6000; node += 2) {
      rows[node].insert(std::ranges::lower_bound(rows[node], node), node);
    }
  }));
  CHECK(!is_tidy([](Rows& rows) { rows[5000].pop_back(); }));
  CHECK(is_tidy([](Rows& rows) { std::ranges::reverse(rows[5000]); }));
  CHECK(is_tidy([](Rows& rows) {
    for (NodeIndex node = 0; node < rows.size(); ++node) {
      rows[node].push_back(node);
      std::swap(rows[node].front(), rows[node].back());
    }
  }));
  CHECK(!is_tidy([](Rows& rows) {
    const NodeIndex other = rows[5000].front();
    rows[5000].push_back(other);
    rows[other].push_back(5000);
  }));
  CHECK(!is_tidy([](Rows& rows) {
    const NodeIndex other = rows[5000].back();
    rows[5000].push_back(other);
    rows[other].insert(std::ranges::lower_bound(rows[other], 5000U), 5000);
  }));
}

TEST_CASE("a fault anywhere in a long row leaves the fast path") {
  // A star, whose hub's row is checked in several pieces.
  constexpr int kLeaves = 4100;
  std::vector<int> offsets = {0};
  std::vector<int> star(2 * size_t{kLeaves});
  std::iota(star.begin(), star.begin() + kLeaves, 1);
  for (int i = 0; i <= kLeaves; ++i) offsets.push_back(kLeaves + i);
  const auto is_tidy = [&](const std::vector<int>& targets) {
    const auto unused = [](size_t) { return int64_t{0}; };
    return internal::GraphFromTidyRows(internal::IntegersOf(offsets, unused),
                                       internal::IntegersOf(targets, unused))
        .has_value();
  };
  REQUIRE(is_tidy(star));
  for (const size_t arc : {1, 15, 16, 2047, 2048, 2049, 4096, 4099}) {
    CAPTURE(arc);
    std::vector<int> targets = star;
    std::swap(targets[arc - 1], targets[arc]);
    CHECK(is_tidy(targets));
    CHECK(std::ranges::is_sorted(GraphFromCsr(offsets, targets)->neighbors(0)));
    for (const int wrong : {-1, 2, kLeaves + 1}) {
      targets = star;
      targets[kLeaves + arc] = wrong;
      CHECK(!is_tidy(targets));
    }
  }
}

TEST_CASE("an index out of range is refused") {
  const std::vector<Edge> edges = {{0, 1}, {3, 2}};
  const absl::Status status = GraphFromEdges(3, edges).status();
  CHECK(absl::IsInvalidArgument(status));
  CHECK(status.ToString().find("edge 1 joins 3 and 2") != std::string::npos);
  CHECK(GraphFromEdges(0, {}).value().nodes() == 0);
}

TEST_CASE("components include isolated nodes") {
  const std::vector<Edge> edges = {{0, 5}, {5, 3}, {1, 2}, {4, 4}};
  const Graph graph = GraphFromEdges(7, edges).value();
  CHECK(graph.edges() == 3);
  CHECK(graph.max_degree() == 2);
  CHECK(CountComponents(graph).value() == 4);
  CHECK(CountComponents(Graph()).value() == 0);
}

}  // namespace
}  // namespace lockstep::testing
