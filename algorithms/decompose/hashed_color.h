// One colour of a decomposition of G^k, from delays that are guessed.
//
// Output: clusters that are more than k apart, with disjoint trees of radius at
//         most H, as in decomposition.h. They hold at least one living node of
//         each component, and as a rule most of them; IDs chosen against the
//         hash can make it just the one.
// Model:  CONGEST.
// Rounds: (4k + 1)R + k steps: one search, and a running minimum.
// Source: the random shifts of Miller, Peng and Xu, in the coarse steps of
//         decomposition.h.
#pragma once

#include <cstdint>
#include <optional>

#include <lockstep/algorithms/decompose/decomposition.h>

namespace lockstep {

// The bits whose trailing zeros say how many steps early a node's token leaves.
inline uint64_t DelayHash(uint64_t index, NodeId id) {
  return Mix(Mix(0xde1a, index), id);
}

// Makes a colour out of `living`; all other nodes relay. Delays come from
// DelayHash(index, ID), or without an index from the random stream.
ColorClass HashedColor(Network& net, uint64_t k, std::optional<uint64_t> index,
                       const NodeSet& living);

// Cuts the trees of a colour that HashedColor made with the same k and index
// down to `depth` hops. Members that are further from their centre leave the
// colour, and a seat's level becomes its distance from the centre. This takes
// no messages: a node knows when its token arrived, and the ID on the token
// tells it when the token left.
void CutClusters(Network& net, uint64_t k, uint64_t index, uint64_t depth,
                 ColorClass& color);

Rounds HashedColorRounds(const Knowledge& known, uint64_t k);

}  // namespace lockstep
