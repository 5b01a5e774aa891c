// Completes a greedy set of G or G^2 and its clusters (aggregation.h), with at
// most four messages on each port, whatever the scores and the degrees.
//
// Each node has a queue of itself and its neighbours, by score (score_order.h).
// For k = 1, a node joins the set once all before it in its own queue have
// dropped out. For k = 2, each node hands a turn to the first of its queue that
// has not dropped out, and a node joins once it holds its own turn and those of
// all its neighbours. So a hub tells only one neighbour of each change.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/mis/aggregation.h>

namespace lockstep {

// `open` holds the nodes whose member may yet change, and so all neighbours of
// the `undecided` candidates that may relay.
void FinishByTurns(Network& net, uint64_t k, const NodeSet& open,
                   const NodeSet& undecided, const PerNode<double>& scores,
                   MemberClusters& clusters);

}  // namespace lockstep
