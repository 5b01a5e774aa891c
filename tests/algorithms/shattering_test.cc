// The plugins that shatter, and their schedule. shattering_parts_test.cc has
// the invariants of each part.

#include <map>

#include <lockstep/algorithms/shattering/shattering.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"

namespace lockstep::testing {
namespace {

uint64_t MessagesIn(const RunResult& result, std::string_view prefix) {
  uint64_t messages = 0;
  for (const PhaseCosts& phase : result.phases)
    messages += phase.name.starts_with(prefix) ? phase.costs.messages : 0;
  return messages;
}

bool IsNone(const RunResult& result, std::string_view figure) {
  return FindFigure(result.result, figure) == Value();
}

const std::vector<std::pair<std::string, ArgumentTexts>>& ShatteringVariants() {
  static const std::vector<std::pair<std::string, ArgumentTexts>> variants = {
      {"power-mis", Power(1)},
      {"power-mis", Power(2)},
      {"power-mis", Power(3)},
      {"beta-ruling", {{"k", "2"}, {"beta", "3"}}},
      {"shattering-mis", {{"approach", "one-phase"}}},
      {"shattering-mis", {{"approach", "two-phase"}}},
      {"shattering-mis", {{"pre-shattering", "degrees"}}}};
  return variants;
}

TEST_CASE("post-shattering finishes what a short pre-shattering leaves") {
  std::map<std::string, uint64_t> most;
  uint64_t seed = 0;
  for (const char* spec :
       {"path:700", "grid:5x120", "geometric:n=400,d=7", "gnm:n=200,m=260"}) {
    const Graph graph = Generated(spec);
    for (uint64_t steps = 0; steps <= 4; ++steps) {
      for (const auto& variant : ShatteringVariants()) {
        RunOptions options = {.arguments = variant.second, .seed = ++seed};
        CAPTURE(seed);
        options.arguments["pre-steps"] = std::to_string(steps);
        if (steps % 2 == 0)
          options.arguments["short-radius"] = seed % 4 < 2 ? "0" : "5";
        if (seed % 5 == 0) options.bandwidth = kUnlimited;
        if (seed % 7 == 0) options.bandwidth = 8;
        const RunResult result = Verified(variant.first, graph, options);
        const uint64_t left = Number(result.result, "left_nodes");
        CHECK((left > 0) == (Number(result.result, "attempts") > 0));
        CHECK((left > 0 && variant.first != "beta-ruling") ==
              (MessagesIn(result, "post-shattering/ruling-set") > 0));
        CHECK((steps > 0) == (MessagesIn(result, "pre-shattering") > 0));
        CHECK(Number(result.result, "largest_left_component") <= left);
        for (const char* key : {"balls", "clusters", "colors"})
          most[key] = std::max(most[key], Number(result.result, key));
        for (const char* phase :
             {"short/executions", "short/gather", "long/decompose",
              "long/executions", "long/gather"}) {
          most[phase] +=
              MessagesIn(result, std::string("post-shattering/") + phase);
        }
        // The plan's budgets are exactly what the parts take.
        for (const PhaseCosts& phase : result.phases) {
          for (const char* part : {"short", "ball-graph", "long"})
            CHECK(phase.name !=
                  "post-shattering/" + std::string(part) + "/idle");
        }
      }
    }
  }
  for (const auto& entry : most) {
    CAPTURE(entry.first);
    CHECK(entry.second >= 2);
  }
}

TEST_CASE("post-shattering is right on any graph, subset and bandwidth") {
  for (uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, seed % 2 == 0 ? 8 : 120);
    RunOptions options = {
        .arguments = {{"pre-steps", "0"}},
        .seed = seed,
        .threads = 1 + seed % 3,
        .bandwidth = std::array<uint64_t, 4>{1, 8, 32, kUnlimited}[rng() % 4],
        .ids = RandomIds(rng, graph.nodes()),
        .subset = RandomSet(rng, graph.nodes(), seed % 5 < 2 ? 0.2 : 0.7)};
    if (seed >= 60)
      options.arguments["short-radius"] = std::to_string(rng() % 3);
    Verified("shattering-mis", graph, options);
    options.arguments["k"] = std::to_string(1 + rng() % 4);
    Verified("power-mis", graph, options);
    Verified("beta-ruling", graph, options);
  }
}

TEST_CASE("the record shows how far a run went") {
  const auto run = [](const char* spec, ArgumentTexts arguments) {
    return Verified("power-mis", Generated(spec),
                    {.arguments = std::move(arguments)});
  };
  const RunResult none = run("path:9", {{"pre-steps", "99"}});
  CHECK(Number(none.result, "attempts") == 0);
  CHECK(Number(none.result, "most_component_balls") == 0);
  CHECK(IsNone(none, "last_radius"));
  CHECK(FindFigure(none.parameters, "short-radius") == Value());

  const RunResult few = run("grid:100x100", {{"pre-steps", "10"}});
  CHECK(Number(few.result, "attempts") == 1);
  CHECK(Number(few.result, "last_radius") == 16);
  CHECK(Number(few.result, "clusters") > 20);
  CHECK(Number(few.result, "most_component_balls") <= 3);
  CHECK(Number(few.result, "colors") == 0);
  CHECK(few.costs.rounds <= 800);

  // Until the radius spans the grid, every leader hears a complaint.
  const RunResult all = run("grid:100x100", {{"pre-steps", "0"}});
  CHECK(Number(all.result, "last_radius") >= 128);
  CHECK(Number(all.result, "clusters") == 1);
  CHECK(Number(all.result, "most_component_balls") ==
        Number(all.result, "balls"));
  CHECK(IsNone(all, "last_rung"));

  const RunResult skipped =
      run("path:600", {{"pre-steps", "0"}, {"short-radius", "0"}});
  CHECK(IsNone(skipped, "last_radius"));
  CHECK(Number(skipped.result, "last_rung") == 0);
  CHECK(Number(skipped.result, "colors") >= 1);

  // Too long for the last radius, whichever ruler wins.
  const RunResult decomposed = run("path:30000", {{"pre-steps", "0"}});
  CHECK(Number(decomposed.result, "last_radius") < 15'000);
  CHECK(Number(decomposed.result, "last_rung") == 0);
  CHECK(Number(decomposed.result, "clusters") > 300);
  CHECK(decomposed.costs.rounds <= 100'000'000);
}

TEST_CASE("nodes without edges are cheap, and a large k does not overflow") {
  CHECK(Verified("power-mis", FromEdges(1000, {})).costs.rounds <= 800);
  const Graph path = Generated("path:2000");
  Verified("power-mis", path,
           {.arguments = {{"k", "10"}, {"pre-steps", "4"}}, .bandwidth = 1});
  Verified("power-mis", path, {.arguments = {{"k", "40"}, {"pre-steps", "4"}}});
  Verified(
      "power-mis", Generated("path:300"),
      {.arguments = {{"k", "100"}, {"pre-steps", "0"}, {"short-radius", "0"}},
       .bandwidth = 1,
       .known_nodes = kMaxKnownNodes});
}

uint64_t LemmaSteps(const Knowledge& known, uint64_t k) {
  return 8 * uint64_t{CeilLog2(PowerDegreeBound(known, k))};
}

uint64_t RoundsToFirstRadius(const Knowledge& known, uint64_t k) {
  const ShatteringPlan plan(known, {.k = k, .pre_steps = LemmaSteps(known, k)});
  return (plan.PreRounds(0) + plan.ZoneRounds() +
          plan.RadiusRounds(0, plan.Radii(0)[0]))
      .count();
}

TEST_CASE("the budgets of a run that ends at the first radius") {
  for (uint64_t k = 1; k <= 3; ++k) {
    CAPTURE(k);
    CHECK(RoundsToFirstRadius(Knowledge::For(1'000'000, 4), k) <=
          std::array<uint64_t, 3>{800, 2600, 5200}[k - 1]);
    for (uint64_t nodes = 10; nodes <= 100'000'000; nodes *= 10) {
      for (const uint64_t degree :
           {uint64_t{2}, uint64_t{9}, nodes / 10, nodes}) {
        CHECK(RoundsToFirstRadius(Knowledge::For(nodes, degree), k) <=
              std::array<uint64_t, 3>{1400, 3500, 6500}[k - 1]);
      }
    }
    CHECK(10 * RoundsToFirstRadius(Knowledge::For(kMaxKnownNodes, 4), k) <=
          13 * RoundsToFirstRadius(Knowledge::For(1 << 20, 4), k));
  }
  // A run takes them, up to the last announcement.
  const Graph grid = Generated("grid:9x9");
  const RunResult result = Verified(
      "power-mis", grid, {.arguments = {{"k", "2"}, {"pre-steps", "0"}}});
  const ShatteringPlan plan(result.knowledge, {.k = 2});
  CHECK(result.costs.rounds ==
        (plan.ZoneRounds() + plan.RadiusRounds(0, 32)).count());
}

TEST_CASE("by default, random steps fill the time of the first radius") {
  using Approach = ShatteringOptions::Approach;
  using Marking = ShatteringOptions::Marking;
  for (const uint64_t bandwidth : {uint64_t{1}, uint64_t{80}, kUnlimited}) {
    for (ShatteringOptions options : std::vector<ShatteringOptions>{
             {.k = 2},
             {.k = 3},
             {.approach = Approach::kOnePhase},
             {.approach = Approach::kTwoPhase},
             {.approach = Approach::kTwoPhase, .marking = Marking::kDegrees}}) {
      Knowledge known = Knowledge::For(1'000'000, 4);
      known.bandwidth = bandwidth;
      const ShatteringPlan plan(known, options);
      options.pre_steps = LemmaSteps(known, options.k);
      const ShatteringPlan exact(known, options);
      CHECK(exact.PreSteps(0) == options.pre_steps);
      const uint64_t runs = options.approach == Approach::kTwoPhase ? 2 : 1;
      const uint64_t added =
          runs * (plan.PreRounds(0).count() - exact.PreRounds(0).count());
      const uint64_t first =
          (plan.ZoneRounds() + plan.RadiusRounds(0, 16 * options.k)).count();
      CHECK(added > first / 2);
      CHECK(added <= first + first / 10);
    }
  }
  // The lemmas' 16 steps leave a few nodes here, which would cost 600 rounds.
  const Graph grid = Generated("grid:200x200");
  CHECK(Verified("power-mis", grid, {.arguments = {{"pre-steps", "16"}}})
            .costs.rounds > 600);
  CHECK(Verified("power-mis", grid).costs.rounds < 70);
}

TEST_CASE("in LOCAL, the MIS of beta-ruling takes a share of the degree") {
  // log D = 16. One pass has the factor 2 and 10 stages in CONGEST, and the
  // factor 2^4 and 3 stages in LOCAL.
  const Graph graph = Generated("gnm:n=300,m=9000");
  const auto run = [&](uint64_t k, uint64_t bandwidth) {
    return Verified(
        "beta-ruling", graph,
        {.arguments = {{"k", std::to_string(k)}, {"pre-steps", "0"}},
         .bandwidth = bandwidth,
         .known_nodes = 1 << 24,
         .known_degree = k == 1 ? 1 << 16 : 1 << 8});
  };
  const auto stages = [](const RunResult& result) {
    REQUIRE(result.phases.front().name == "sample");
    return result.phases.front().costs.rounds;
  };
  CHECK(stages(run(1, 96)) == 10);
  CHECK(stages(run(2, kUnlimited)) == 2 * 10);
  const RunResult local = run(1, kUnlimited);
  CHECK(stages(local) == 3);
  // The degree that is left is too large to do without the ruling set.
  CHECK(MessagesIn(local, "post-shattering/ruling-set") > 0);
}

TEST_CASE("guesses start small and double, up to the worst case") {
  const Knowledge known = Knowledge::For(1 << 20, 4);
  const ShatteringPlan plan(known, {.pre_steps = 16});
  CHECK(plan.Radii(0).front() == 16);
  CHECK(plan.Radii(0).back() == 19'632);
  CHECK(plan.Radii(2).back() == 4 * 19'632);
  CHECK(plan.PreSteps(3) == 8 * 16);
  CHECK(plan.ExecutionSteps(1) == 2 * (4 * 13 + 8));
  const std::vector<Rung>& rungs = plan.rungs();
  REQUIRE(rungs.size() == 6);
  CHECK(rungs[0].ball_radius == 32);
  CHECK(rungs[1].decomposition.sparsity == 8);
  CHECK(rungs[4].colors == 8);
  CHECK(rungs[5].ball_radius == plan.ruling()->Radius(1));
  CHECK(rungs[5].decomposition.sparsity == 960);
  CHECK(rungs[5].colors == 109);

  // With IDs of 48 bits in place of 20, a colour costs little more.
  const ShatteringPlan wide(Knowledge::For(kMaxKnownNodes, 4), {});
  CHECK(wide.ColorRounds(0, wide.rungs().back()).count() <=
        3 * plan.ColorRounds(0, rungs.back()).count());

  const ShatteringPlan sparse(known, {.sparse_degree = 3});
  CHECK(sparse.ruling() == nullptr);
  CHECK(sparse.rungs().back().ball_radius == 0);
  CHECK(sparse.rungs().back().decomposition.size_bound == 20 * 81);
}

TEST_CASE("members that draw no colour count as rulers") {
  // The two draw the same once in 256 times.
  const Graph pair = Generated("path:2");
  uint64_t most_balls = 0;
  for (uint64_t seed = 0; seed < 1000; ++seed) {
    TestNetwork test(pair, {.seed = seed});
    const ShatteringResult result =
        Shatter(test.net, {.pre_steps = 0}, NodeSet::All(2));
    REQUIRE(result.attempts == 1);
    most_balls = std::max(most_balls, result.zones[0].rulers.Count());
  }
  CHECK(most_balls == 2);
}

TEST_CASE("two nodes of the rim are not neighbours") {
  RunOptions options = {.arguments = {{"k", "2"}, {"pre-steps", "0"}},
                        .subset = SetOf(4, {0, 3})};
  for (const char* radius : {"32", "0"}) {
    options.arguments["short-radius"] = radius;
    const RunResult result =
        Verified("beta-ruling", Generated("path:4"), options);
    CHECK(Number(result.result, "clusters") == 2);
    CHECK(Number(result.result, "most_component_balls") == 1);
    CHECK(Number(result.result, "colors") <= 1);
  }
}

TEST_CASE("a component is not affected by a long path beside it") {
  constexpr NodeIndex kOwn = 120;
  constexpr NodeIndex kNodes = kOwn + 400;
  std::vector<Edge> path;
  for (NodeIndex node = kOwn + 1; node < kNodes; ++node)
    path.push_back({node - 1, node});
  for (const auto& variant : ShatteringVariants()) {
    std::vector<Edge> edges = EdgesOf(Generated("grid:10x12"));
    RunOptions options = {.arguments = variant.second, .known_degree = 4};
    options.arguments["pre-steps"] = "1";
    options.arguments["short-radius"] = "20";
    const auto run = [&](const std::vector<Edge>& some) {
      return Verified(variant.first, FromEdges(kNodes, some), options);
    };
    const RunResult alone = run(edges);
    edges.insert(edges.end(), path.begin(), path.end());
    const RunResult both = run(edges);
    CHECK(both.costs.messages ==
          alone.costs.messages + run(path).costs.messages);
    for (NodeIndex node = 0; node < kOwn; ++node)
      REQUIRE(alone.output.set->Contains(node) ==
              both.output.set->Contains(node));
  }
}

TEST_CASE(
    "two-phase measures distances inside a component, and one-phase in G") {
  // Leaves of a star are 2 apart in G, and each is a component by itself.
  const Graph star = Generated("star:10");
  RunOptions options = {.arguments = {{"pre-steps", "0"}},
                        .subset = NodeSet::All(10) - SetOf(10, {0})};
  options.arguments["approach"] = "two-phase";
  CHECK(Number(Verified("shattering-mis", star, options).result, "balls") == 9);
  options.arguments["approach"] = "one-phase";
  CHECK(Number(Verified("shattering-mis", star, options).result, "balls") == 1);
}

}  // namespace
}  // namespace lockstep::testing
