// The distance-k ball graph, as a virtual network on the balls' rulers.
//
// Each ball takes in the other nodes within k hops as its border, so that balls
// within k hops of each other in G are within k hops in the ball graph
// (lem:ballgraph). The network carries only the two steps of token_link.h: down
// the balls' trees, across their borders, and up again, merging on the way
// (claim:ndAlgoBallGraph). A step takes O(depth * congestion) exchanges.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/ruling/knockouts.h>
#include <lockstep/algorithms/trees/bulk.h>

namespace lockstep {

struct Balls {
  NodeSet rulers;
  NodeSet members;         // The nodes of the balls, without their borders.
  PerNode<NodeId> owners;  // For those and the borders; else kNoLabel.
  Forest trees;
};

// `bounds` are for the trees without the borders. A node that its ball's tree
// cannot reach within them is left out of the ball.
Balls GrowBalls(Network& net, uint64_t k, const NodeSet& rulers,
                Knockouts& knockouts, const Forest::Bounds& bounds,
                const NodeSet* region);

class BallGraph : private Carrier {
 public:
  // The host and the balls must outlive this.
  BallGraph(Network& host, const Balls& balls);

  Network& net() { return net_; }
  // The width of a handle on an edge between balls: a node's ID and its port.
  uint32_t via_bits() const {
    return host_.knowledge().stored_id_bits() + port_bits_;
  }

 private:
  Rounds Duration(MessageSize size) const override;
  Rounds Slowdown() const override;
  void Carry(MessageSize size, const Parcels& sent, Parcels& arrived) override;

  Network& host_;
  const Balls& balls_;
  uint32_t port_bits_;
  NodeSet at_border_;  // The nodes that have a neighbour in another ball.
  Parcels at_rulers_;
  Parcels spread_;
  Parcels crossed_;
  Network net_;
};

}  // namespace lockstep
