#pragma once

#include <vector>

#include <lockstep/engine/graph/families/geometric.h>
#include <lockstep/engine/graph/graph.h>

namespace lockstep::experiment {

// A point for each node, from Graphviz. Only the shape of each component means
// anything, not its place or size. Throws a Failure.
std::vector<Point> GraphvizPoints(const Graph& graph);

}  // namespace lockstep::experiment
