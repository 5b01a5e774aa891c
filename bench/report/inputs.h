// Whether two runs had the same graph, subset, input and weights, whatever
// their paths say.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/plugin/input.h>

namespace lockstep::report {

// Sixteen hexadecimal digits. A graph's follow from its labels and edges alone,
// not from a file's format or order. Records keep them, so they must never
// change.
std::string Fingerprint(const Graph& graph);
std::string Fingerprint(const NodeSet& subset);
std::string Fingerprint(const std::vector<InputValues>& columns);
std::string Fingerprint(std::span<const double> weights);

// What a record says of its inputs. Any part may be missing.
struct Inputs {
  std::optional<uint64_t> nodes;
  std::optional<uint64_t> edges;
  std::optional<uint64_t> max_degree;
  std::optional<std::string> graph_fingerprint;
  std::optional<std::string> subset_fingerprint;
  std::optional<std::string> input_fingerprint;
  std::optional<std::string> weights_fingerprint;
};

// "graph", "subset", "input" or "weighting" if a part that both have shows that
// it differs.
std::optional<std::string> ChangedInput(const Inputs& a, const Inputs& b);

}  // namespace lockstep::report
