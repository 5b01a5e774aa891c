// Who depends on whom in a stage of the last pass. An observer is high if its
// load is above half the stage's bound. Each active node within s hops of a
// high one is the ward of the nearest.
//
// Model:  CONGEST, deterministic.
// Rounds: s hops out and back, then a convergecast and a broadcast.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/derandomize/ballot.h>

namespace lockstep {

struct Wards {
  NodeSet nodes;
  PerNode<uint32_t> own;    // Of a high observer, w; 0 for the others.
  PerNode<uint32_t> total;  // Of an observer's whole cluster, W.
};

Wards AssignWards(Network& net, const Regions& regions, uint64_t hops,
                  const NodeSet& high, const NodeSet& active);

Rounds WardsRounds(const Knowledge& known, const Forest::Bounds& regions,
                   uint64_t hops);

}  // namespace lockstep
