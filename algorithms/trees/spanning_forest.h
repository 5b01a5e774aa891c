#pragma once

#include <lockstep/algorithms/trees/forest.h>
#include <lockstep/algorithms/trees/spanning_tree.h>

namespace lockstep {

// The elected trees as a Forest, in which each node has one seat and keeps time
// by the height of its own tree. Components without a candidate are left out.
Forest SpanningForest(Network& net, const SpanningTree& tree);

}  // namespace lockstep
