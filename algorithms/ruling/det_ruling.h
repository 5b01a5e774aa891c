// The deterministic (k + 1, k^2)-ruling set.
//
// Output: a subset of the candidates, with independence k + 1 and domination
//         k^2.
// Model:  CONGEST, deterministic.
// Rounds: O~(k^2 log^4 n log Delta). Each pass of by_clusters.h sparsifies for
//         k - 1, and then chooses an independent set of G^k[Q] through
//         power_network.h: in the last pass a maximal one. For k = 1 it is that
//         MIS alone.
// Source: Theorem 1.1, by theorem:sparsificationToRulingset.
#pragma once

#include <cstdint>
#include <optional>

#include <lockstep/algorithms/sparsify/by_clusters.h>

namespace lockstep {

struct DetRulingOptions {
  uint64_t k = 1;
  // Without it there is one pass, of sparsify.h, whose rounds have no bound.
  bool decompose = true;
  bool greedy_mis = false;
  PassOptions passes;  // Its k is set from the one above.
};

PassesResult DetRulingSet(Network& net, DetRulingOptions options,
                          const NodeSet& candidates);

std::optional<Rounds> DetRulingRounds(const Knowledge& known,
                                      DetRulingOptions options);

}  // namespace lockstep
