// Who depends on whom in a stage of thinning.
//
// An observer is high if its load is above half the stage's bound, and the
// stage has to rid it of that load. Each active node within s hops of a high
// observer becomes the ward of the nearest one. If that observer sees a sampled
// node, all its wards are within 2s hops of the sample and are done. So the
// number of an observer's wards says how much is lost if it sees none.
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
