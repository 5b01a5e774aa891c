// The trees on which the clusters of one colour fix their seeds.
//
// A cluster's sample also concerns the nodes within `hops` of its members,
// which are called its observers. Its region is its own tree, without the
// branches that lead to no member, and extended to those observers.
//
// Rounds: `depth` to find the branches that are needed, `hops` to reach the
//         observers, and one exchange in which parents learn their children.
// Source: Lemma 5.8.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/decompose/decomposition.h>
#include <lockstep/algorithms/derandomize/ballot.h>

namespace lockstep {

// The colour must be one of G^(2 hops), in which no member's seat has a level
// above `depth`.
Regions RegionsOf(Network& net, const ColorClass& color, uint64_t hops,
                  uint64_t depth);

Forest::Bounds RegionBounds(uint64_t hops, uint64_t depth);
Rounds RegionsRounds(const Knowledge& known, uint64_t hops, uint64_t depth);

// The depth that no cluster of a colour of G^(2 hops) exceeds.
uint64_t WorstClusterDepth(const Knowledge& known, uint64_t hops);

}  // namespace lockstep
