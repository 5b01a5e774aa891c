// Disjoint cells around the rulers of a zone, and the clusters in G that a
// colour of their ball graph gives (Claim 8.4).
//
// A ball is the undecided nodes within some radius of its cell's ruler. The
// cell reaches k/2 hops further, so every path of up to k edges between two
// balls runs through cells: balls within k hops in G are within k hops in the
// ball graph (Lemma 8.3).
#pragma once

#include <cstdint>

#include <lockstep/algorithms/decompose/decomposition.h>
#include <lockstep/algorithms/shattering/zone.h>

namespace lockstep {

struct Cells {
  DisjointTrees trees;
  PerNode<NodeId> owners;  // The ruler of a node's cell.
  NodeSet rulers;
  NodeSet inner;  // The nodes within the balls' radius of their ruler.
  NodeSet rim;    // As in the zone.
};

inline uint64_t CellDepth(uint64_t k, uint64_t radius) {
  return radius + k / 2;
}

// Only the rulers within `radius` of an undecided node grow one, so that a
// component which is finished stays silent.
Cells GrowCells(Network& net, uint64_t k, const Zone& zone, uint64_t radius,
                const NodeSet& undecided);
Rounds GrowCellsRounds(const Knowledge& known, uint64_t k, uint64_t radius);

// The rulers whose ball has an undecided node. Takes the cells' depth in
// rounds.
NodeSet LivingBalls(Network& net, const Cells& cells, const NodeSet& undecided);

// A cluster's tree runs through the cells of its tree in the ball graph, within
// `depth` hops. Its members are the undecided nodes of its coloured balls.
Clusters ExpandClusters(Network& net, const Cells& cells,
                        const ColorClass& color, uint64_t depth,
                        const NodeSet& undecided);
Rounds ExpansionRounds(const Knowledge& known, uint64_t cell_depth,
                       uint64_t depth);

}  // namespace lockstep
