// What must hold for every registered algorithm.

#include <cstdlib>

#include "tests/algorithms/plugins.h"

namespace lockstep::testing {
namespace {

bool HasPower(const Algorithm& algorithm) {
  return std::any_of(algorithm.parameters.begin(), algorithm.parameters.end(),
                     [](const Parameter& p) { return NameOf(p) == "k"; });
}

// One node's whole output.
std::vector<uint32_t> Row(const Output& output, NodeIndex node) {
  std::vector<uint32_t> row;
  if (output.set) row.push_back(output.set->Contains(node) ? 1 : 0);
  for (const Column& column : output.columns)
    row.push_back(column.values[node]);
  return row;
}

TEST_CASE("plugins in a static library register themselves") {
  for (const char* name : {"bfs", "flood", "luby"})
    CHECK(FindAlgorithm(name).ok());
}

TEST_CASE("no nodes, one node, no edges, many components") {
  std::vector<Edge> matching;
  for (NodeIndex a = 0; a < 200; a += 3) matching.push_back({a, a + 1});
  for (const Algorithm* algorithm : Algorithms()) {
    CAPTURE(algorithm->name);
    const RunOptions options = {.arguments =
                                    Power(HasPower(*algorithm) ? 3 : 1)};
    CHECK(Verified(algorithm->name, Graph(), options).costs == Costs{});
    for (const NodeIndex nodes : {1, 2, 65}) {
      const auto result =
          Verified(algorithm->name, FromEdges(nodes, {}), options);
      CHECK(result.costs.messages == 0);
    }
    Verified(algorithm->name, Generated("path:2"), options);
    Verified(algorithm->name, FromEdges(201, matching), options);
    if (algorithm->takes_subset) {
      const auto result = Verified(algorithm->name, Generated("path:5"),
                                   {.subset = NodeSet(5)});
      CHECK(Number(result.result, "size") == 0);
    }
  }
}

void CheckPhasesAddUp(const RunResult& result) {
  Costs sum = {.max_edge_bits = result.costs.max_edge_bits};
  for (const PhaseCosts& phase : result.phases) {
    sum.rounds += phase.costs.rounds;
    sum.active_rounds += phase.costs.active_rounds;
    sum.messages += phase.costs.messages;
    sum.bits += phase.costs.bits;
  }
  CHECK(sum == result.costs);
}

// Any choice or flag, and small numbers.
ArgumentTexts RandomArguments(Rng& rng, const Algorithm& algorithm) {
  ArgumentTexts texts;
  for (const Parameter& parameter : algorithm.parameters) {
    const std::string name(NameOf(parameter));
    if (name != "k" && rng() % 2 == 0) continue;
    if (const auto* number = std::get_if<NumberParameter>(&parameter)) {
      texts[name] =
          std::to_string(std::min(number->least + rng() % 4, number->most));
    } else if (const auto* choice = std::get_if<ChoiceParameter>(&parameter)) {
      texts[name] = choice->choices[rng() % choice->choices.size()];
    } else if (std::holds_alternative<FlagParameter>(parameter)) {
      texts[name] = "true";
    }
  }
  if (texts.contains("compact")) texts["k"] = "2";
  // These exclude others.
  if (texts.contains("digits")) texts.erase("base");
  if (texts.contains("randomized") || texts.contains("stage-degrees"))
    texts.erase("decompose");
  if (texts.contains("randomized") || texts.contains("decompose"))
    texts.erase("most-blocks");
  if (algorithm.name == "sparsify" ? !texts.contains("decompose")
                                   : texts.contains("no-decompose")) {
    texts.erase("quick-passes");
  }
  return texts;
}

bool RoundsOverflow(const Algorithm& algorithm, const Graph& graph,
                    const RunOptions& options) {
  return RunAlgorithm(algorithm, graph, options).status().message() ==
         "the number of rounds does not fit in 64 bits";
}

uint64_t PropertySeeds() {
  const char* seeds = std::getenv("LOCKSTEP_PROPERTY_SEEDS");
  return seeds != nullptr ? std::stoull(seeds) : 16;
}

TEST_CASE("results depend on neither the threads nor the other components") {
  for (const Algorithm* algorithm : Algorithms()) {
    for (uint64_t seed = 0; seed < PropertySeeds(); ++seed) {
      CAPTURE(algorithm->name);
      CAPTURE(seed);
      Rng rng(seed);
      // Only a large graph has steps that are worth several threads: one
      // that runs all of these nodes has more than Tuning::parallel_work.
      const Graph graph =
          seed % 16 == 7
              ? Generated("gnm:n=4500,m=9000,seed=" + std::to_string(seed))
              : RandomGraph(rng, 80);
      auto edges = EdgesOf(graph);
      const NodeIndex nodes = graph.nodes() + 30;
      const Graph alone = FromEdges(nodes, edges);
      for (const Edge edge : EdgesOf(RandomGraph(rng, 30))) {
        edges.push_back({edge.a + graph.nodes(), edge.b + graph.nodes()});
      }
      const Graph joined = FromEdges(nodes, edges);
      RunOptions options = {
          .arguments = RandomArguments(rng, *algorithm),
          .seed = seed,
          .threads = 1,
          .bandwidth =
              std::array<std::optional<uint64_t>, 4>{
                  {std::nullopt, 1, 8, kUnlimited}}[rng() % 4],
          .ids = RandomIds(rng, nodes),
          .known_nodes = seed % 16 == 5 ? kMaxKnownNodes : nodes,
          .known_degree = nodes};
      if (algorithm->takes_subset && rng() % 2 == 0) {
        options.subset = RandomSet(rng, nodes, 0.6);
      }

      // So large an n can make a budget too long to count.
      if (options.known_nodes == kMaxKnownNodes &&
          RoundsOverflow(*algorithm, joined, options)) {
        continue;
      }

      const RunResult first = Verified(algorithm->name, joined, options);
      CHECK(first.costs.max_edge_bits <= first.knowledge.bandwidth);
      CheckPhasesAddUp(first);
      options.threads = 2 + rng() % 4;
      const RunResult second = Verified(algorithm->name, joined, options);
      CHECK(first.costs == second.costs);
      const RunResult apart = Verified(algorithm->name, alone, options);
      for (NodeIndex node = 0; node < graph.nodes(); ++node) {
        REQUIRE(Row(first.output, node) == Row(second.output, node));
        REQUIRE(Row(first.output, node) == Row(apart.output, node));
      }
    }
  }
}

}  // namespace
}  // namespace lockstep::testing
