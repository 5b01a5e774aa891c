// The ball graph, as a virtual network on the rulers. Two are neighbours if
// their cells are.
//
// It carries only the two steps of token_link.h: down the cells' trees, across
// their borders, and up again, merging on the way (Claim A.4).
#pragma once

#include <cstdint>

#include <lockstep/algorithms/shattering/cells.h>
#include <lockstep/algorithms/trees/bulk.h>

namespace lockstep {

class BallGraph : private Carrier {
 public:
  // The host and the cells must outlive this.
  BallGraph(Network& host, const Cells& cells);

  Network& net() { return net_; }

  // The width of a handle on an edge between cells: a node's ID and its port.
  static uint32_t ViaBits(const Knowledge& known);
  // The rounds of the constructor, and of one step whose widest message has
  // `bits` bits, for cells of that depth.
  static Rounds SetupRounds(const Knowledge& known, uint64_t depth);
  static Rounds StepRounds(const Knowledge& known, uint64_t depth,
                           uint64_t bits);

 private:
  Rounds Duration(MessageSize size) const override;
  Rounds Slowdown() const override;
  void Carry(MessageSize size, const Parcels& sent, Parcels& arrived) override;

  Network& host_;
  const Cells& cells_;
  Forest trees_;       // The cells', in which nodes know their children.
  NodeSet at_border_;  // The nodes that have a neighbour in another cell.
  Parcels spread_;
  Parcels crossed_;
  Network net_;
};

}  // namespace lockstep
