// The pre-shattering of Barenboim, Elkin, Pettie and Schneider.
//
// In a step, a node that has d undecided neighbours marks itself with
// probability 1/(d + 1), and joins the set if none of them is marked. The steps
// are grouped into scales, each of which is meant to halve the largest degree.
// A node that still has more than Delta/2^j undecided neighbours after scale j
// is set aside: it marks itself no more and is no longer counted, but it still
// drops out if a neighbour joins.
//
// Output: a larger independent set of G. With O(log Delta) steps in a scale,
//         the nodes that stay undecided form small components, with high
//         probability.
// Model:  CONGEST with messages of one bit, randomized.
// Rounds: 3 for each step and 1 more for each of the ceil(log Delta) + 1
//         scales, so O(log^2 Delta) in all.
// Source: their row of Table 1. The paper only cites the algorithm, so this is
//         a reconstruction, and the constants are ours.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/mis/partial_mis.h>

namespace lockstep {

// `mis` must have k = 1. If all nodes are decided or set aside early, the
// remaining rounds are not charged; a caller that goes on must do that.
void DegreeScalesMis(Network& net, PartialMis& mis, uint64_t steps_per_scale);
Rounds DegreeScalesRounds(const Knowledge& known, uint64_t steps_per_scale);

}  // namespace lockstep
