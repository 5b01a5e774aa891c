#pragma once

#include <cstdint>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

// Where the members nearby are counted. With kAtMembers the figure is called
// "max_induced_degree", and the time below holds only for k = 1.
enum class Crowding { kAtAllNodes, kAtMembers };

// Measures "max_q_degree", the most other members within k hops of a node, and
// "domination", against the guarantee's. Takes time in proportion to the edges
// times that bound: it stops counting at twice the bound.
Verdict VerifySparseSet(const Evidence& evidence, uint64_t k,
                        Crowding crowding = Crowding::kAtAllNodes);

// The most other members that a node has within k hops, however many.
uint64_t MostMembersNear(const Graph& graph, const NodeSet& set, uint64_t k);

}  // namespace lockstep
