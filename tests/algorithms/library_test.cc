// The library as a program that links it sees it.
#include <atomic>
#include <future>

#include <tbb/task_arena.h>

#include "tests/algorithms/plugins.h"

namespace lockstep::testing {
namespace {

TEST_CASE("a caller's CSR arrays give the simple graph, or a reason") {
  const int offsets[] = {0, 3, 3, 5, 5};
  const std::vector<uint64_t> targets = {2, 1, 0, 0, 0};
  const Graph graph = GraphFromCsr(offsets, targets).value();
  CHECK(graph.nodes() == 4);
  CHECK(graph.edges() == 2);
  CHECK(graph.degree(0) == 2);
  CHECK(graph.degree(1) == 1);

  const auto refusal = [](const std::vector<int>& rows,
                          const std::vector<int>& columns) {
    return std::string(GraphFromCsr(rows, columns).status().message());
  };
  CHECK(refusal({0}, {}).empty());
  CHECK(refusal({}, {}).ends_with("start with 0"));
  CHECK(refusal({1, 2}, {1}).ends_with("start with 0"));
  CHECK(refusal({0, 2, 1}, {1}).starts_with("offset 2"));
  CHECK(refusal({0, 1, 3}, {1, 0}).starts_with("the last offset is 3"));
  CHECK(refusal({0, 1, 2}, {1, 2}).starts_with("target 1 is 2"));
  CHECK(refusal({0, 1, 2}, {-1, 0}).starts_with("target 0 is -1"));
}

TEST_CASE("the typed functions give their plugins' sets and costs") {
  const Graph graph = Generated("geometric:n=300,d=7");
  const auto same = [&](const absl::StatusOr<SetResult>& typed,
                        std::string_view name, ArgumentTexts arguments,
                        uint64_t domination) {
    arguments["k"] = "3";
    const RunResult run = Verified(name, graph, {arguments, 5});
    CHECK(typed.value().members == run.output.set->Members());
    CHECK(typed->costs == run.costs);
    CHECK(typed->independence == 4);
    CHECK(typed->domination == domination);
  };
  const RunOptions options = {.seed = 5};
  same(MaximalIndependentSet(graph, 3, options), "luby", {}, 3);
  same(MaximalIndependentSet(graph, 3, options, MisMethod::kBeeping),
       "beeping-mis", {}, 3);
  same(MaximalIndependentSet(graph, 3, options, MisMethod::kShattering),
       "power-mis", {}, 3);
  same(RulingSet(graph, 3, 4, options), "beta-ruling", {{"beta", "4"}}, 12);
  same(DeterministicRulingSet(graph, 3, options), "det-ruling", {}, 9);
  CHECK(absl::IsInvalidArgument(MaximalIndependentSet(graph, 0).status()));
}

TEST_CASE("a run stays in the caller's arena") {
  const Graph graph = Generated("grid:9x9");
  for (const int threads : {1, 2}) {
    size_t used = 0;
    tbb::task_arena(threads).execute([&] {
      used = RunAlgorithm(**FindAlgorithm("luby"), graph, {})->threads;
    });
    CHECK(used == threads);
  }
}

TEST_CASE("two runs share a graph at once, and one is cancelled") {
  const Graph graph = Generated("grid:200x200");
  const SetResult alone = MaximalIndependentSet(graph, 2).value();
  std::atomic<bool> cancel = false;
  absl::StatusOr<SetResult> inner;
  RunOptions options = {.supervision = {.cancel = &cancel}};
  options.supervision.on_round = [&](const ActiveRound& round) {
    if (round.round != 2) return;
    auto other = std::async(
        [&] { return MaximalIndependentSet(graph, 2, {.seed = 2}); });
    inner = std::async([&] { return MaximalIndependentSet(graph, 2); }).get();
    cancel = other.get().ok();
  };
  CHECK(absl::IsCancelled(MaximalIndependentSet(graph, 2, options).status()));
  CHECK(inner.value().members == alone.members);
  CHECK(inner->costs == alone.costs);
}

}  // namespace
}  // namespace lockstep::testing
