// The deterministic (k + 1, k^2)-ruling set.
//
// Output: a subset of the candidates with independence k + 1 and domination
// k^2. Model:  CONGEST, deterministic. Rounds: sparsification for k - 1
// (by_clusters.h, or sparsify.h), then an MIS of
//         G^k[Q] through power_network.h. For k = 1 it is the MIS alone.
// Source: Theorem 1.1, by theorem:sparsificationToRulingset. If clusters sit a
//         pass out, all of it repeats on their nodes.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/sparsify/by_clusters.h>

namespace lockstep {

struct DetRulingOptions {
  uint64_t k = 1;
  bool decompose = true;
  bool greedy_mis = false;
  ClusterSparsifier::Options sparsifier;  // Its k is set from the one above.
};

struct DetRulingResult {
  NodeSet set;
  uint64_t sparse_size = 0;  // Of Q, over all passes.
  uint64_t passes = 1;
  SparsifyEffort effort;
};

DetRulingResult DetRulingSet(Network& net, DetRulingOptions options,
                             const NodeSet& candidates);

}  // namespace lockstep
