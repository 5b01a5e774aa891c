// The BFS trees around the members of a sparse set Q, grown one hop at a time.
// In such a forest of depth s, a node has a seat (trees/forest.h) for each
// member within s hops, itself included. The seat's `tree` is that member's ID,
// and its `level` is the distance to it.
//
// Model:  CONGEST, deterministic.
// Rounds: each extension by a hop takes two exchanges of `most_ids` IDs: one to
//         tell the neighbours of the members, and one to tell the parents.
// Source: Lemma 4.1, with closed neighbourhoods. A node sends only the IDs at
//         distance exactly s, since its neighbours know the others.
#pragma once

#include <cstdint>
#include <span>

#include <lockstep/algorithms/trees/forest.h>
#include <lockstep/algorithms/trees/seat_values.h>

namespace lockstep {

// The trees of depth 0.
Forest RootsOnly(Network& net, const NodeSet& members);

// The trees of depth s + 1. `dropped` holds two bits for each seat; a tree is
// left out if the lower bit is set at all its seats. No node may have more than
// `most_ids` seats that are kept.
Forest ExtendNeighborhoods(Network& net, Forest forest, uint64_t most_ids,
                           SeatValues* dropped = nullptr);
// The rounds that it takes on trees of that depth.
Rounds ExtensionRounds(const Knowledge& known, uint64_t depth,
                       uint64_t most_ids);

// The same trees before parents know their children, which saves one of the two
// exchanges and most of the memory. A node's seats are in the order of their
// parents' ports.
using NearLists = PerNodeList<SeatPlan>;

// The lists of depth most_ids.size(). No node may have more than most_ids[s]
// members within s hops.
NearLists LearnLists(Network& net, const NodeSet& members,
                     std::span<const uint64_t> most_ids);
Rounds ListsRounds(const Knowledge& known, std::span<const uint64_t> most_ids);

// From `depth` to the next.
void ExtendLists(Network& net, NearLists& lists, uint64_t depth,
                 uint64_t most_ids);

// The trees of the next depth, in which only members take the new seats. That
// is all that messages between them need. It takes the rounds of an extension.
Forest ConnectMembers(Network& net, NearLists lists, const NodeSet& members,
                      uint64_t depth, uint64_t most_ids);

}  // namespace lockstep
