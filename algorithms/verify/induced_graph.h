#pragma once

#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/graph/node_set.h>

namespace lockstep::verify {

// The same nodes, with only the edges that have both ends in `kept`.
Graph InducedGraph(const Graph& graph, const NodeSet& kept);

}  // namespace lockstep::verify
