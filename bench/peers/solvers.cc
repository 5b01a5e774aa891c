#include <algorithm>
#include <numeric>
#include <string>
#include <utility>

#include <lockstep/algorithms/verify/coloring.h>
#include <lockstep/bench/peers/baselines.h>
#include <lockstep/bench/peers/solvers.h>
#include <lockstep/bench/peers/timed.h>
#include <lockstep/bench/suite/plugins.h>
#include <lockstep/engine/model/random.h>
#include <lockstep/lockstep.h>

namespace lockstep::suite {
namespace {

using Colors = std::vector<uint32_t>;

// The one random order in which both kinds of first fit colour.
std::vector<double> ColoringScores(const Graph& graph) {
  std::vector<double> scores(graph.nodes());
  RandomStream random(1, 0);
  for (double& score : scores) score = static_cast<double>(random.Bits(53));
  return scores;
}

// Also reports the number of colours.
Trial TimedColoring(const Graph& graph, std::function<Colors()> color) {
  return [&graph, color = std::move(color)](const StopClock& stop_clock) {
    const Stopwatch stopwatch;
    const Colors colors = color();
    const double seconds = stopwatch.seconds();
    if (stop_clock) {
      stop_clock();
      const std::vector<uint64_t> wide(colors.begin(), colors.end());
      if (verify::FindColorClash(graph, NodeSet::All(graph.nodes()), wide, 2)) {
        FailModel("two nodes within two hops have the same colour");
      }
    }
    return Sample{seconds, {{"colors", std::ranges::max(colors) + 1.0}}};
  };
}

Contender ScoredColor() {
  return {
      "color/k:2/scores:random", [](const Graph& graph) {
        return TimedColoring(graph, [&graph, scores = ColoringScores(graph)] {
          return Require(Color(graph, 2, scores, {.verify = false})).color_of;
        });
      }};
}

// The textbook loop, which looks at every node within two hops.
Colors SequentialFirstFit(const Graph& graph,
                          const std::vector<NodeIndex>& order) {
  // Here they count from 1, so that a node without one needs no test.
  Colors colors(graph.nodes());
  std::vector<NodeIndex> barred_for(graph.nodes() + size_t{2}, kNoNode);
  for (const NodeIndex node : order) {
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      barred_for[colors[neighbor]] = node;
      for (const NodeIndex other : graph.neighbors(neighbor)) {
        barred_for[colors[other]] = node;
      }
    }
    uint32_t color = 1;
    while (barred_for[color] == node) ++color;
    colors[node] = color;
  }
  for (uint32_t& color : colors) --color;
  return colors;
}

// It is handed the order, so its time leaves out the sort.
Contender FirstFitLoop() {
  return {"first-fit/k:2/scores:random", [](const Graph& graph) {
            std::vector<NodeIndex> order(graph.nodes());
            std::iota(order.begin(), order.end(), 0);
            const std::vector<double> scores = ColoringScores(graph);
            std::ranges::stable_sort(
                order, {}, [&](NodeIndex node) { return -scores[node]; });
            return TimedColoring(graph, [&graph, order] {
              return SequentialFirstFit(graph, order);
            });
          }};
}

Contender KokkosColoring() {
  return {"kokkos-color-d2", [](const Graph& graph) {
            return TimedColoring(graph, PrepareKokkosColoring(graph));
          }};
}

// Where a matrix's row has its diagonal entry: in order, moved to the front, or
// swapped with the first entry.
enum class Diagonal { kSorted, kFirst, kSwapped };

Contender MatrixToGraph(const std::string& name, Diagonal diagonal) {
  return {
      "graph-from-csr/" + name, [diagonal](const Graph& graph) {
        std::vector<int> offsets = {0};
        std::vector<int> targets;
        for (NodeIndex node = 0; node < graph.nodes(); ++node) {
          const auto row = graph.neighbors(node);
          targets.insert(targets.end(), row.begin(), row.end());
          const auto own = targets.insert(
              targets.end() - (row.end() - std::ranges::lower_bound(row, node)),
              static_cast<int>(node));
          const auto first = targets.begin() + offsets.back();
          if (diagonal == Diagonal::kFirst) std::rotate(first, own, own + 1);
          if (diagonal == Diagonal::kSwapped) std::iter_swap(first, own);
          offsets.push_back(static_cast<int>(targets.size()));
        }
        return Timed(
            [offsets, targets] {
              return Require(GraphFromCsr(offsets, targets));
            },
            [&graph](const Graph& made) {
              const bool same =
                  std::ranges::equal(made.offsets(), graph.offsets()) &&
                  std::ranges::equal(made.targets(), graph.targets());
              return Verdict{.failure = same ? "" : "the graph differs"};
            });
      }};
}

}  // namespace

std::vector<Comparison> SolverComparisons() {
  std::vector<Comparison> all;
  const Contender sorted = MatrixToGraph("sorted", Diagonal::kSorted);
  const Contender first = MatrixToGraph("diagonal-first", Diagonal::kFirst);
  const Contender swapped =
      MatrixToGraph("diagonal-swapped", Diagonal::kSwapped);
  for (const char* graph :
       {"grid:1000x1000", "grid:100x100x100", "gnm:n=1e6,m=8e6"}) {
    all.push_back({{ScoredColor(), graph, 2}, {FirstFitLoop(), graph, 1}});
    if (HasKokkos()) {
      all.push_back({{ScoredColor(), graph, 2}, {KokkosColoring(), graph, 1}});
    }
    all.push_back(
        {{Plugin("aggregate", {{"k", "2"}, {"compact", "true"}}), graph, 2},
         {Plugin("aggregate", {{"k", "2"}}), graph, 2}});
    all.push_back({{first, graph, 2}, {sorted, graph, 2}});
    all.push_back({{swapped, graph, 2}, {sorted, graph, 2}});
  }
  // What a call costs when there is next to nothing to do.
  all.push_back({{sorted, "path:6", 2}, {sorted, "path:1000", 2}});
  return all;
}

}  // namespace lockstep::suite
