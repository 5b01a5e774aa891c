// Whether two runs had the same graph, subset, input and weights, whatever
// their paths say.
#pragma once

#include <span>
#include <string>

#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/plugin/input.h>

namespace lockstep::experiment {

// Sixteen hexadecimal digits. A graph's follow from its labels and edges alone,
// not from a file's format or order. Records keep them, so they must never
// change.
std::string Fingerprint(const Graph& graph);
std::string Fingerprint(const NodeSet& subset);
std::string Fingerprint(const std::vector<InputValues>& columns);
std::string Fingerprint(std::span<const double> weights);

}  // namespace lockstep::experiment
