// Trees for sets of nodes that know their labels. A union of paths may have
// cycles; a search from the root through the nodes with its label has none.
#pragma once

#include <lockstep/algorithms/trees/forest.h>

namespace lockstep {

inline constexpr NodeId kNoLabel = ~NodeId{0};

// Adds a label to a node's list, unless it is there.
inline void AddLabel(List<NodeId> labels, NodeId label) {
  if (std::find(labels.begin(), labels.end(), label) == labels.end())
    labels.PushBack(label);
}

// Grows a tree from each root through the nodes that list its ID, for
// `bounds.depth` steps. A node takes its first `bounds.congestion` seats, and
// blocks any later search.
PerNodeList<SeatPlan> SearchLabels(Network& net,
                                   const PerNodeList<NodeId>& labels,
                                   const NodeSet& roots,
                                   const Forest::Bounds& bounds);

// The forest of those seats, in any order.
Forest ForestOf(Network& net, PerNodeList<SeatPlan> seats,
                const Forest::Bounds& bounds);

// A node's seat in a tree, or the number of its seats.
inline uint32_t SeatOf(const Place& place, NodeId tree) {
  uint32_t seat = 0;
  while (seat < place.seats.size() && place.seats[seat].tree != tree) ++seat;
  return seat;
}

}  // namespace lockstep
