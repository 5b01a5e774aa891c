// Measures of how small the pieces are into which a graph has shattered. Both
// take near-linear time.
#pragma once

#include <cstdint>
#include <vector>

#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/graph/node_set.h>

namespace lockstep {

// The sizes of the components of G^k[nodes].
std::vector<uint64_t> PowerComponentSizes(const Graph& graph,
                                          const NodeSet& nodes, uint64_t k);

// The most of `counted` in one component of G[nodes], without the edges that
// have both ends in `rim`.
uint64_t MostInOneComponent(const Graph& graph, const NodeSet& nodes,
                            const NodeSet& rim, const NodeSet& counted);

}  // namespace lockstep
