// The trees on which the clusters of one colour fix their seeds.
//
// Rounds: H for the call, `hops` for the borders, and one exchange.
// Source: lem:ndSparsification.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/decompose/decomposition.h>
#include <lockstep/algorithms/derandomize/ballot.h>

namespace lockstep {

// The observers of a cluster are the nodes within `hops` of its members. The
// colour must be one of G^(2 hops).
Regions RegionsOf(Network& net, const ColorClass& color, uint64_t hops);

Forest::Bounds RegionBounds(const Knowledge& known, uint64_t hops);
Rounds RegionsRounds(const Knowledge& known, uint64_t hops);

}  // namespace lockstep
