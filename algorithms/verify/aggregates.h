#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

// Checks a column that names each node's member:
//
// - The nodes that name themselves are an MIS of G^k among the subset.
// - Exactly the nodes within k hops of one name a member: the nearest, and of
//   several the smallest ID. A shortest path to it lies within its cluster.
// - Unless `scores` is empty, the members are those that sequential greedy
//   picks by falling score, and among equal scores by rising ID.
//
// Measures "independence", "domination" and "clusters".
Verdict VerifyAggregates(const Evidence& evidence, uint64_t k,
                         std::span<const double> scores);

namespace verify {

// Why `members`, an MIS of G^k among the candidates, is not the greedy one; or
// an empty text. `ids` is empty if each node's ID is its index.
std::string GreedyFailure(const Graph& graph, std::span<const NodeId> ids,
                          const NodeSet& candidates, uint64_t k,
                          std::span<const double> scores,
                          std::vector<NodeIndex> members);

}  // namespace verify
}  // namespace lockstep
