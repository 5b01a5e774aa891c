// Running plugins in tests, and judging their sets by brute force.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include <doctest/doctest.h>

#include <lockstep/lockstep.h>

#include "tests/support/graphs.h"
#include "tests/support/print.h"

namespace lockstep::testing {

// Runs a plugin, which must succeed and verify.
inline RunResult Verified(std::string_view name, const Graph& graph,
                          const RunOptions& options = {}) {
  auto result = RunAlgorithm(*FindAlgorithm(name).value(), graph, options);
  REQUIRE(result.status().ToString() == "OK");
  REQUIRE(result->failure.c_str() == doctest::String(""));
  REQUIRE(result->verified == true);
  return *std::move(result);
}

// What the plugin's verifier says of a result that a test has changed.
inline std::string Reverified(std::string_view name, const Graph& graph,
                              const RunOptions& options,
                              const RunResult& result) {
  const Algorithm& algorithm = *FindAlgorithm(name).value();
  const Arguments arguments(name, algorithm.parameters, options.arguments,
                            &graph.labels());
  const NodeSet subset = options.subset.value_or(NodeSet::All(graph.nodes()));
  return algorithm
      .verify({graph,
               options.ids,
               {result.knowledge, arguments, subset},
               result.guarantee,
               result.output})
      .failure;
}

inline ArgumentTexts Power(uint64_t k) { return {{"k", std::to_string(k)}}; }

inline uint64_t Number(const Figures& figures, std::string_view name) {
  return std::get<uint64_t>(FindFigure(figures, name));
}

// The least distance between two members, or kUnreachable.
inline uint64_t Independence(const DistanceTable& distance,
                             const NodeSet& set) {
  uint64_t least = kUnreachable;
  const auto members = set.Members();
  for (const NodeIndex a : members) {
    for (const NodeIndex b : members) {
      if (a != b) least = std::min(least, distance[a][b]);
    }
  }
  return least;
}

// The largest distance from a node of `subset` to the set.
inline uint64_t Domination(const DistanceTable& distance, const NodeSet& set,
                           const NodeSet& subset) {
  uint64_t largest = 0;
  const auto members = set.Members();
  for (const NodeIndex node : subset.Members()) {
    uint64_t nearest = kUnreachable;
    for (const NodeIndex member : members) {
      nearest = std::min(nearest, distance[node][member]);
    }
    largest = std::max(largest, nearest);
  }
  return largest;
}

}  // namespace lockstep::testing
