#pragma once

#include <memory>
#include <vector>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

// A node's part in a cluster's tree.
struct SteinerLink {
  NodeIndex node;
  NodeId cluster;  // The ID of the root.
  Port parent;     // kNoPort at the root.
};

// For each colour, its links in increasing order of node.
using SteinerTrees = std::vector<CountedVector<SteinerLink>>;

// What a decomposition of G^k on at most `nodes` nodes must meet. One that
// guesses first may use ceil(log n) more colours.
Figures ClusterGuarantee(uint64_t nodes, uint64_t k,
                         bool guesses_first = false);

// The columns are a colour and a centre for each node of the subset, and the
// certificate a std::shared_ptr<SteinerTrees>. Measures "separation", "radius",
// "colors" and "congestion" against the guarantee's, and "clusters". Takes
// near-linear time per colour.
Verdict VerifyClusters(const Evidence& evidence);

}  // namespace lockstep
