#include <cmath>
#include <numeric>

#include <lockstep/algorithms/derandomize/seed_block.h>
#include <lockstep/algorithms/sparsify/sparsify.h>
#include <lockstep/engine/io/load.h>

#include "tests/algorithms/plugins.h"
#include "tests/algorithms/power.h"
#include "tests/support/real_graphs.h"

namespace lockstep::testing {
namespace {

using Kind = SparsityConstants::Kind;

TEST_CASE("the constants") {
  CHECK(SparsityConstants(Kind::kTight, Knowledge::For(1000, 9)).cap() == 32);
  const Knowledge million = Knowledge::For(1'000'000, 1276);
  CHECK(SparsityConstants(Kind::kTight, million).cap() == 62);
  CHECK(SparsityConstants(Kind::kTight, million).Stages(1) == 5);
  CHECK(SparsityConstants(Kind::kPaper, million).cap() == 1435);
  CHECK(SparsityConstants(Kind::kPaper, million).Stages(1) == 1);
  CHECK(SparsityConstants(Kind::kPaper, Knowledge::For(1'000'000, 1275))
            .Stages(1) == 0);
}

// Hubs of many sizes along a path, so that several stages have work to do.
Graph Caterpillar(std::initializer_list<NodeIndex> leaves, NodeIndex gap) {
  std::vector<Edge> edges;
  NodeIndex next = 1;
  NodeIndex hub = 0;
  for (const NodeIndex count : leaves) {
    for (NodeIndex i = 0; i < count; ++i) edges.push_back({hub, next++});
    for (NodeIndex i = 0; i < gap; ++i, ++next)
      edges.push_back({std::exchange(hub, next), next});
  }
  return FromEdges(next, edges);
}

void CheckSparsifyInvariants(
    const Graph& graph, Kind kind, uint64_t k, double share, uint64_t bandwidth,
    std::optional<uint64_t> most_blocks = std::nullopt) {
  Rng rng(graph.nodes());
  const auto distance = AllDistances(graph);
  const NodeSet candidates = RandomSet(rng, graph.nodes(), share);
  TestNetwork test(
      graph, {.ids = RandomIds(rng, graph.nodes()), .bandwidth = bandwidth});
  const SparsityConstants constants(kind, test.net.knowledge());
  const auto degree = [&](NodeIndex node, const NodeSet& set, uint64_t hops) {
    return Near(distance, node, set, hops).size() -
           (set.Contains(node) ? 1 : 0);
  };

  uint64_t high_nodes = 0;
  uint64_t iterations = 0;
  SparsifyOptions options = {
      .k = k, .constants = kind, .most_blocks = most_blocks};
  options.after_stage = [&](uint64_t s, uint32_t stage, const NodeSet& active,
                            const NodeSet& sampled, const NodeSet& left) {
    const auto is_high = [&](NodeIndex node, const NodeSet& set) {
      return degree(node, set, s) << stage >= constants.ActiveDegreeBound(s);
    };
    REQUIRE((sampled - active).Empty());
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      REQUIRE(degree(node, sampled, s) <= constants.cap());
      if (is_high(node, active)) {
        // Thinning may instead deactivate its nodes by samples further away.
        REQUIRE((most_blocks || !Near(distance, node, sampled, s).empty()));
        ++high_nodes;
      }
      REQUIRE_FALSE(is_high(node, left));
      REQUIRE(left.Contains(node) ==
              (active.Contains(node) &&
               Near(distance, node, sampled, 2 * s).empty()));
    }
  };
  options.after_iteration = [&](uint64_t s, const NodeSet& set,
                                const Forest& trees) {
    ++iterations;
    REQUIRE((set - candidates).Empty());
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      REQUIRE(degree(node, set, s) <= constants.cap());
      REQUIRE(degree(node, set, s + 1) <=
              graph.max_degree() * (constants.cap() + 1));
    }
    REQUIRE(Domination(distance, set, candidates) <= s * s + s);
    CheckNeighborhoods(test, graph, distance, trees, set, s + 1);
  };
  const SparseSet result = Sparsify(test.net, options, candidates);
  CHECK(iterations == k);
  CHECK(high_nodes > 0);
  if (most_blocks) {
    CHECK(result.effort.thinned_stages == result.effort.stages);
  } else {
    CHECK(result.effort.blocks_tried >= result.effort.stages);
  }
  CHECK(result.set.Count() < candidates.Count());
}

TEST_CASE("the invariants of sparsification, with the tight constants") {
  for (const uint64_t k : {1, 2, 3}) {
    CAPTURE(k);
    CheckSparsifyInvariants(Caterpillar({300, 140, 70, 40, 10}, 9),
                            Kind::kTight, k, 1, kBandwidths[k - 1]);
    CheckSparsifyInvariants(Generated("gnm:n=200,m=6000"), Kind::kTight, k, 0.9,
                            0);
    CheckSparsifyInvariants(Generated("rmat:scale=9,factor=4"), Kind::kTight, k,
                            1, 0);
  }
  CheckSparsifyInvariants(Generated("geometric:n=500,d=25"), Kind::kTight, 3,
                          0.8, 0);
}

TEST_CASE("the invariants of sparsification, with the paper's constants") {
  CheckSparsifyInvariants(Caterpillar({750, 30}, 6), Kind::kPaper, 2, 1, 0);
  // Two stages, each with a hub of its own.
  CheckSparsifyInvariants(Caterpillar({1500, 500}, 6), Kind::kPaper, 1, 1, 0);
}

TEST_CASE("the invariants of sparsification, when every stage falls back") {
  for (const uint64_t k : {1, 2, 3}) {
    CAPTURE(k);
    CheckSparsifyInvariants(Caterpillar({200, 70, 40, 10}, 9), Kind::kTight, k,
                            1, kBandwidths[k - 1], 0);
  }
  CheckSparsifyInvariants(Generated("gnm:n=150,m=3000"), Kind::kTight, 1, 0.9,
                          0, 0);
  // The loads of the first are below the cap, and so need no thinning.
  CheckSparsifyInvariants(Caterpillar({630, 30}, 6), Kind::kPaper, 1, 1, 0, 0);
  CheckSparsifyInvariants(Caterpillar({750}, 2), Kind::kPaper, 1, 1, 0, 0);
}

TEST_CASE("IDs chosen against every block meet the fallback, and the bound") {
  // A chain of 16 stars of 100 nodes, one for each block that a stage may try.
  // Under every seed of its block, a star is sampled whole or not at all.
  const Knowledge known = Knowledge::For(1 << 16, 99);
  const auto threshold = static_cast<uint64_t>(std::ceil(
      SparsityConstants(Kind::kTight, known).Probability(1, 1) * 0x1p32));
  std::vector<Edge> edges;
  std::vector<NodeId> ids;
  NodeId next_id = 0;
  for (NodeIndex number = 0; number < known.id_bits; ++number) {
    const SeedBlock block(known, 4, StageSeries(0, 1, 1), number);
    const NodeIndex hub = 100 * number;
    for (NodeIndex leaf = hub + 1; leaf < hub + 100; ++leaf)
      edges.push_back({hub, leaf});
    if (hub != 0) edges.push_back({hub - 1, hub + 1});
    for (; ids.size() < hub + 100; ++next_id) {
      const uint32_t hash = block.Hash(next_id, 0);
      if (hash >> 28 == 0 && hash >= (threshold & LowBits(28)))
        ids.push_back(next_id);
    }
  }
  const Graph graph = FromEdges(1600, edges);
  RunOptions options = {.arguments = Power(1), .known_nodes = known.nodes};
  const RunResult ordinary = Verified("sparsify", graph, options);
  CHECK(Number(ordinary.result, "thinned_stages") == 0);

  options.ids = ids;
  const RunResult attacked = Verified("sparsify", graph, options);
  CHECK(Number(attacked.result, "blocks_tried") == 16);
  CHECK(Number(attacked.result, "thinned_stages") == 1);
  CHECK(attacked.rounds_bound == ordinary.rounds_bound);
  CHECK(attacked.costs.rounds <= attacked.rounds_bound.value());

  // With a few more blocks the search succeeds.
  options.arguments["most-blocks"] = "20";
  const RunResult patient = Verified("sparsify", graph, options);
  CHECK(Number(patient.result, "blocks_tried") > 16);
  CHECK(Number(patient.result, "thinned_stages") == 0);

  // A run that needs no fallback pays nothing for having one.
  options.ids.clear();
  CHECK(Verified("sparsify", graph, options).costs == ordinary.costs);
}

TEST_CASE("a block with a bad event is passed over") {
  // Every node only just has a high degree, so about one seed in seven is bad.
  const Graph graph = Generated("regular:n=200,d=60");
  uint64_t extra_blocks = 0;
  for (uint64_t seed = 0; seed < 40; ++seed) {
    const auto result = Verified("sparsify", graph,
                                 {.arguments = {{"free-bits", "0"}},
                                  .seed = seed,
                                  .id_order = IdOrder::kRandom,
                                  .known_degree = 120});
    extra_blocks +=
        Number(result.result, "blocks_tried") - Number(result.result, "stages");
  }
  CHECK(extra_blocks > 0);
}

// A star of 100 nodes, which has one stage. Its IDs are the first of 2^16 that
// seed 0 samples in each of the first `blocks` blocks, or in none of them.
RunResult SparsifyCraftedStar(const char* free_bits, uint64_t blocks,
                              bool sampled) {
  const Knowledge known = Knowledge::For(1 << 16, 99);
  const SparsityConstants constants(Kind::kTight, known);
  REQUIRE(constants.Stages(1) == 1);
  std::vector<NodeId> ids(known.nodes);
  std::iota(ids.begin(), ids.end(), 0);
  for (uint64_t number = 0; number < blocks; ++number) {
    const SeedBlock block(known, 0, StageSeries(0, 1, 1), number);
    std::erase_if(ids, [&](NodeId id) {
      return (block.Hash(id, 0) < constants.Probability(1, 1) * 0x1p32) !=
             sampled;
    });
  }
  REQUIRE(ids.size() >= 100);
  ids.resize(100);
  return Verified("sparsify", Generated("star:100"),
                  {.arguments = {{"free-bits", free_bits}},
                   .ids = ids,
                   .known_nodes = known.nodes});
}

TEST_CASE("a seed that samples everybody, or nobody, is not taken") {
  for (const bool sampled : {true, false}) {
    CAPTURE(sampled);
    // Another seed of the same block will do.
    CHECK(Number(SparsifyCraftedStar("4", 1, sampled).result, "blocks_tried") ==
          1);
    // IDs can be chosen against one block after another.
    CHECK(Number(SparsifyCraftedStar("0", 4, sampled).result, "blocks_tried") ==
          5);
  }
}

TEST_CASE("the seed changes only the randomized sparsification") {
  const Graph graph = Generated("star:3000");
  const auto run = [&](const char* randomized, uint64_t seed) {
    return Verified(
        "sparsify", graph,
        {.arguments = {{"k", "2"}, {"randomized", randomized}}, .seed = seed});
  };
  CHECK(run("false", 1).output.set == run("false", 2).output.set);
  CHECK(run("false", 1).costs == run("false", 2).costs);
  const RunResult sampled = run("true", 1);
  CHECK(sampled.output.set != run("true", 2).output.set);
  CHECK(sampled.costs.max_edge_bits == 1);
  CHECK(Number(sampled.result, "size") < 1000);
}

TEST_CASE(
    "the verifier of sparse sets agrees with brute force, and names a "
    "witness") {
  for (uint64_t seed = 0; seed < 30; ++seed) {
    Rng rng(seed);
    const Graph graph = RandomGraph(rng, 120);
    const RunResult result =
        Verified("sparsify", graph, {.arguments = Power(1 + seed % 3)});
    const auto distance = AllDistances(graph);
    uint64_t most = 0;
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      most = std::max<uint64_t>(
          most,
          Near(distance, node,
               *result.output.set - SetOf(graph.nodes(), {node}), 1 + seed % 3)
              .size());
    }
    CHECK(Number(result.result, "max_q_degree") == most);
  }
  const Graph star = Generated("star:40");
  RunResult result = Verified("sparsify", star);
  result.output.set = NodeSet::All(40);
  CHECK(Reverified("sparsify", star, {}, result).starts_with("node '0' has "));
  result.output.set = NodeSet(40);
  CHECK(Reverified("sparsify", star, {}, result)
            .ends_with("no member in its component"));
}

TEST_CASE("lists that do not fit stop the run with advice") {
  const Graph graph = Generated("gnm:n=20000,m=200000");
  SetMemoryLimit(30 << 20);
  const auto status =
      RunAlgorithm(**FindAlgorithm("sparsify"), graph, {}).status();
  SetMemoryLimit(0);
  CHECK(absl::IsResourceExhausted(status));
  CHECK(std::string(status.message()).ends_with("would help"));
}

TEST_CASE("the hub of a real network is thinned out" * NeedsRealGraphs()) {
  const auto path = RealGraph("as20graph.txt");
  if (!path) return;
  const Graph graph = LoadGraph(*path).value().graph;
  CHECK(graph.max_degree() == 1458);
  CHECK(Number(Verified("sparsify", graph).result, "max_q_degree") <= 40);
}

}  // namespace
}  // namespace lockstep::testing
