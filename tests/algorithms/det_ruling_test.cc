#include <fstream>
#include <numeric>
#include <sstream>

#include <lockstep/algorithms/derandomize/seed_block.h>
#include <lockstep/algorithms/ruling/det_ruling.h>
#include <lockstep/algorithms/verify/ruling_set.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

TEST_CASE("det-ruling and sparsify --decompose verify, whatever the seed") {
  for (const char* spec :
       {"path:300", "grid:8x40", "tree:255", "geometric:n=300,d=12",
        "ba:n=250,m=3", "gnm:n=250,m=200"}) {
    const Graph graph = Generated(spec);
    for (uint64_t k = 1; k <= 4; ++k) {
      CAPTURE(std::string(spec));
      CAPTURE(k);
      RunOptions options = {.arguments = Power(k)};
      const RunResult first = Verified("det-ruling", graph, options);
      options.seed = 2;
      if (k == 3)
        CHECK(Verified("det-ruling", graph, options).output.set ==
              first.output.set);
      options.arguments["mis"] = k % 2 == 0 ? "greedy" : "rounding";
      if (k % 2 == 0) Verified("det-ruling", graph, options);
      options.arguments["no-decompose"] = "true";
      Verified("det-ruling", graph, options);
      if (k > 2) continue;
      const RunResult sparse = Verified(
          "sparsify", graph,
          {.arguments = {{"k", std::to_string(k)}, {"decompose", "true"}}});
      if (k == 2) CHECK(Number(sparse.result, "size") < graph.nodes());
    }
  }
}

TEST_CASE("a grid takes thousands of rounds, and the record says why") {
  const Graph graph = Generated("grid:60x60");
  const RunResult quick =
      Verified("det-ruling", graph, {.arguments = Power(2)});
  CHECK(quick.costs.rounds < 3'000);
  CHECK(quick.costs.messages < 60 * graph.nodes());
  CHECK(FindFigure(quick.result, "last_pass") == Value(false));
  CHECK(Number(quick.result, "sparse_size") < graph.nodes() / 3);

  const RunResult last = Verified(
      "det-ruling", graph, {.arguments = {{"k", "2"}, {"quick-passes", "0"}}});
  CHECK(FindFigure(last.result, "last_pass") == Value(true));
  CHECK(Number(last.result, "passes") == 1);
  CHECK(last.rounds_bound.value() < quick.rounds_bound.value());
}

TEST_CASE(
    "with the budgets of a million nodes, a pass beats the older algorithm") {
  // That takes 3,996 rounds. A grid of this size needs two passes.
  const Graph grid = Generated("grid:12x12");
  const auto run = [&](uint64_t degree) {
    const RunResult result = Verified("det-ruling", grid,
                                      {.arguments = Power(2),
                                       .known_nodes = 1'000'000,
                                       .known_degree = degree});
    return std::pair(result.costs.rounds / Number(result.result, "passes"),
                     result.rounds_bound.value());
  };
  CHECK(2 * run(4).first < 3996);
  CHECK(run(26).first < 3996);
  CHECK(run(26).second < 400'000'000);
  CHECK(run(3991).first < 6000);
}

TEST_CASE("the simulation keeps to its budgets where every load is full") {
  for (const char* spec : {"clique:60", "dumbbell:200"}) {
    for (const char* k : {"2", "3"}) {
      const RunResult result = Verified(
          "det-ruling", Generated(spec),
          {.arguments = {
               {"k", k}, {"no-decompose", "true"}, {"constants", "paper"}}});
      CHECK(Number(result.result, "sparse_size") >= 60);
    }
  }
}

TEST_CASE("--quick-passes is refused where there are no passes") {
  const auto refusal = [](const char* name, ArgumentTexts arguments) {
    return std::string(RunAlgorithm(**FindAlgorithm(name), Generated("path:3"),
                                    {.arguments = std::move(arguments)})
                           .status()
                           .message());
  };
  CHECK(refusal("sparsify", {{"quick-passes", "1"}}) ==
        "quick-passes needs decompose");
  CHECK(refusal("det-ruling", {{"quick-passes", "1"}, {"no-decompose", "true"}})
            .ends_with("cannot go with quick-passes"));
  for (const std::string other : {"decompose", "randomized"}) {
    CHECK(refusal("sparsify", {{"most-blocks", "1"}, {other, "true"}})
              .ends_with("cannot go with " + other));
  }
}

// IDs for a star, such that each stage of each quick pass samples nobody under
// any seed, until so many are sampled that the hub vetoes them.
std::vector<NodeId> IdsAgainstQuickPasses(const Knowledge& known,
                                          NodeIndex nodes) {
  const uint64_t cap =
      SparsityConstants(SparsityConstants::Kind::kTight, known).cap();
  const uint64_t bound = known.max_degree + 1;
  std::vector<NodeId> ids(known.nodes);
  std::iota(ids.begin(), ids.end(), 0);
  for (uint64_t pass = 0; pass < known.id_bits; ++pass) {
    const uint64_t guess = std::min(cap, uint64_t{8} << pass / 2);
    for (uint32_t stage = 1;
         (uint64_t{nodes} << stage) < (3 * guess + 10) * bound; ++stage) {
      const SeedBlock block(known, 4, StageSeries(pass, 1, stage), 0);
      const uint64_t threshold = CeilDiv(uint64_t{1} << (stage + 31), bound);
      std::erase_if(ids, [&](NodeId id) {
        std::vector<uint32_t> sampled(block.seeds());
        block.CountSeedsBelow(id, threshold, sampled);
        return sampled != std::vector<uint32_t>(block.seeds());
      });
    }
  }
  REQUIRE(ids.size() >= nodes);
  ids.resize(nodes);
  return ids;
}

TEST_CASE("the last pass finishes what IDs against the quick passes leave") {
  const Graph star = Generated("star:11000");
  RunOptions options = {
      .arguments = Power(2), .known_nodes = 1 << 16, .known_degree = 16'500};
  const RunResult ordinary = Verified("det-ruling", star, options);
  CHECK(Number(ordinary.result, "passes") == 1);

  options.ids = IdsAgainstQuickPasses(ordinary.knowledge, star.nodes());
  const RunResult result = Verified("det-ruling", star, options);
  CHECK(FindFigure(result.result, "last_pass") == Value(true));
  CHECK(Number(result.result, "passes") == 17);
  CHECK(Number(result.result, "sparse_size") < 50);
  CHECK(result.rounds_bound == ordinary.rounds_bound);
}

TEST_CASE("the paper's experiments hold the IDs against today's hashes") {
  std::string expected;
  for (const NodeId id :
       IdsAgainstQuickPasses(Knowledge::For(1 << 16, (1 << 16) - 1), 11'000)) {
    expected += std::to_string(id) + "\n";
  }
  std::ostringstream held;
  held << std::ifstream(LOCKSTEP_PAPER "/unlucky-ids.txt").rdbuf();
  if (held.str() == expected) return;
  std::ofstream("unlucky-ids.txt") << expected;
  FAIL("move the new unlucky-ids.txt from the working folder to data/paper");
}

TEST_CASE("the bound is the sum of the budgets, to the round") {
  for (uint64_t seed = 0; seed < 24; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 50);
    const NodeSet all = NodeSet::All(graph.nodes());
    const Setup setup = {
        .bandwidth = std::array<uint64_t, 4>{1, 8, 0, kUnlimited}[seed / 2 % 4],
        .known_nodes = seed % 5 == 0 ? 1U << 31 : 60U,
        .known_degree = seed % 3 == 0 ? 0U : 49U};
    DetRulingOptions options = {.k = 1 + seed % 3 + seed / 16,
                                .greedy_mis = seed % 7 == 0};
    options.passes.sparsify.free_bits = static_cast<uint32_t>(seed % 7);
    const Knowledge known = TestNetwork::KnowledgeOf(graph, setup);
    const auto bound = [&](uint64_t quick_passes, bool mis) {
      DetRulingOptions changed = options;
      changed.passes.quick_passes = quick_passes;
      changed.passes.sparsify.k = options.k;
      return mis ? DetRulingRounds(known, changed).count()
                 : SparsifyByClustersRounds(known, changed.passes).count();
    };
    // The clock also counts the silence after the last message.
    options.passes.quick_passes = seed % 2 * 5;
    options.passes.first_guess = 1;
    options.passes.sparsify.k = options.k;
    for (const bool mis : {true, false}) {
      TestNetwork test(graph, setup);
      const PassesResult result =
          mis ? DetRulingSet(test.net, options, all)
              : SparsifyByClusters(test.net, options.passes, all);
      CHECK(test.ledger.now() ==
            (result.last_pass ? bound(result.passes - 1, mis)
                              : bound(result.passes, mis) - bound(0, mis)));
    }
  }
}

TEST_CASE("runs without a decomposition have a bound") {
  const RunOptions options = {
      .arguments = {{"k", "2"}, {"no-decompose", "true"}}};
  CHECK(Verified("det-ruling", Generated("star:200"), options).rounds_bound);
  CHECK(Verified("sparsify", Generated("star:200")).rounds_bound);
  const Graph grid = Generated("grid:9x9");
  CHECK(Verified("det-ruling", grid, options).rounds_bound);
  const RunResult lists = Verified("sparsify", grid);
  CHECK(lists.rounds_bound == lists.costs.rounds);
  const RunResult sampled = Verified("sparsify", Generated("star:3000"),
                                     {.arguments = {{"randomized", "true"}}});
  CHECK(sampled.rounds_bound == sampled.costs.rounds);
}

TEST_CASE("det-ruling does not depend on the diameter") {
  const Graph path = Generated("path:4000");
  const NodeSet all = NodeSet::All(4000);
  for (const uint64_t quick_passes : {0, 12}) {
    TestNetwork test(path, {.known_degree = 40});
    const uint64_t horizon =
        DecompositionPlan(test.net.knowledge(), {.k = 4}).horizon;
    REQUIRE(horizon * 10 < 4000);
    uint64_t deepest = 0;
    DetRulingOptions options = {.k = 3,
                                .passes = {.quick_passes = quick_passes}};
    options.passes.observe.after_color = [&](const Pass&, uint64_t,
                                             const ColorClass&,
                                             const Regions& regions) {
      for (NodeIndex node = 0; node < 4000; ++node) {
        for (const Seat& seat : regions.forest.Collect(node).seats) {
          // On a path, a tree's depth at a node is the distance to its root.
          deepest = std::max<uint64_t>(
              deepest, std::max(node, seat.tree) - std::min(node, seat.tree));
        }
      }
    };
    const PassesResult result = DetRulingSet(test.net, options, all);
    CHECK(CheckRulingSet(path, result.set, all, 4, 9).failure.empty());
    CHECK(deepest > 2);
    CHECK(deepest <= horizon + 2);
  }
}

}  // namespace
}  // namespace lockstep::testing
