// A maximal independent set by shattering.
//
// Random steps (pre-shattering) decide nearly all nodes, and leave the rest in
// small components. Post-shattering finishes those side by side, and the files
// of this folder are its parts. zone.h marks off the part of the graph that the
// undecided nodes need, and tries to make one cluster of each component of it.
// Where a component is too wide for that, cells.h groups its nodes into balls,
// and ball_graph.h lets the balls act as the nodes of a network, which is
// decomposed into clusters. clusters.h solves a cluster of either kind, on the
// trees of disjoint_trees.h. plan.h says how many rounds each part may take.
//
// Output: an MIS of G^k[candidates].
// Model:  CONGEST, randomized; always right. What an attempt leaves undecided
//         goes to the next attempt, which has twice the steps.
// Rounds: O~(k^2 log Delta log log n + k^3 log^5 log n), with high probability.
// Source: Theorem 1.2; for k = 1, both approaches of Theorem 1.4. Before the
//         paper's decomposition, each component is tried as one cluster, and
//         all guesses start small. docs/paper.md has the departures.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include <lockstep/algorithms/shattering/cells.h>
#include <lockstep/algorithms/shattering/plan.h>

namespace lockstep {

// For watching the invariants. Each is called before anybody is decided.
struct ShatteringObserver {
  std::function<void(const NodeSet& undecided, const Zone&)> zone;
  std::function<void(const NodeSet& undecided, const Rung&, const Cells&,
                     const NodeSet& living, const ColorClass&)>
      color;
  std::function<void(const Clusters&, const ShortIds&, const ClusterSolution&)>
      clusters;
};

struct ShatteringResult {
  NodeSet set;
  NodeSet left;  // By the first pre-shattering.
  uint64_t pre_steps = 0;
  uint64_t attempts = 0;    // 0 if nothing was left.
  std::vector<Zone> zones;  // As each attempt formed it.
  uint64_t clusters = 0;    // Those that were solved.
  uint64_t colors = 0;      // The most in one attempt.
  // How far the last attempt went. Rungs count from 0.
  std::optional<uint64_t> last_radius;
  std::optional<uint64_t> last_rung;
};

// It returns as soon as all are decided, so no phase may follow it.
ShatteringResult Shatter(Network& net, const ShatteringOptions& options,
                         const NodeSet& candidates,
                         const ShatteringObserver& observe = {});

}  // namespace lockstep
