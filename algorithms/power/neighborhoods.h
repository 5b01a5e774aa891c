// The BFS trees around the nodes of a sparse set Q. In such a forest of depth
// s, a node has a seat for each member of Q within s hops, itself included:
// `tree` is that member's ID and `level` its distance.
//
// Model:  CONGEST, deterministic.
// Rounds: two exchanges of `most_ids` IDs per extension.
// Source: lem:sendingIDs, with closed neighbourhoods. A node sends only the IDs
//         at distance exactly s, since its neighbours know the others.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/trees/forest.h>
#include <lockstep/algorithms/trees/seat_values.h>

namespace lockstep {

// The trees of depth 0.
Forest RootsOnly(Network& net, const NodeSet& members);

// The trees of depth s + 1. With `dropped`, not of those whose seats all have
// an odd value there. No node may have more than `most_ids` seats that are
// kept.
Forest ExtendNeighborhoods(Network& net, Forest forest, uint64_t most_ids,
                           SeatValues* dropped = nullptr);

}  // namespace lockstep
