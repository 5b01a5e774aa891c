// The deterministic (k + 1, k^2)-ruling set.
//
// An MIS of G^k would do, but a node can have more neighbours in G^k than it
// can talk to. So each pass of sparsify/by_clusters.h first finds a set Q with
// few members within k - 1 hops of any node. Their messages fit through the
// edges, and they choose an independent set of G^k[Q] on power/power_network.h.
// For k = 1 the algorithm is the MIS alone.
//
// Output: a subset of the candidates, with independence k + 1 and domination
//         k^2.
// Model:  CONGEST, deterministic.
// Rounds: O~(k^2 log^4 n log Delta).
// Source: Theorem 1.1, by way of Lemma 6.3.
//
// The other ruling sets of this folder are digit_ruling.h, which this one
// improves on, and the randomized loglog_ruling.h, which builds on
// compare_vectors.h and knockouts.h. degree_sampling.h and sample_dominators.h
// thin a set out at random before an MIS is taken of it.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/sparsify/by_clusters.h>

namespace lockstep {

struct DetRulingOptions {
  uint64_t k = 1;
  // Without it there is a single pass, that of sparsify.h, whose rounds grow
  // with the diameter.
  bool decompose = true;
  bool greedy_mis = false;
  PassOptions passes;  // Its k is set from the one above.
};

PassesResult DetRulingSet(Network& net, DetRulingOptions options,
                          const NodeSet& candidates);

Rounds DetRulingRounds(const Knowledge& known, DetRulingOptions options);

}  // namespace lockstep
