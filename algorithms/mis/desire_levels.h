// The two MIS algorithms that steer a marking probability, or desire level.
// In each step an undecided node marks itself with that probability, and joins
// the set if no neighbour is marked. Its level halves if it is crowded, and
// otherwise doubles, up to 1/2.
//
//   BeepingMis: on G^k. A node is crowded if some neighbour is marked. For k =
//               1 it runs in the beeping model (Ghaffari 2017; Section 8.2).
//   DesireMis:  on G. A node is crowded if its neighbours' levels sum to 2 or
//               more (Ghaffari 2016; Lemma 7.1).
//
// Rounds: 2k per step. After O(log degree + log 1/e) steps a node is undecided
//         with probability at most e, so O(log n) steps decide all nodes with
//         high probability.
#pragma once

#include <cstdint>
#include <limits>

#include <lockstep/algorithms/mis/partial_mis.h>

namespace lockstep {

inline constexpr uint64_t kUntilDecided = std::numeric_limits<uint64_t>::max();

// Each returns the steps that it ran. If all nodes are decided before
// `most_steps`, the rest are not charged; a caller that goes on must do that.
uint64_t BeepingMis(Network& net, PartialMis& mis, uint64_t most_steps);
uint64_t DesireMis(Network& net, PartialMis& mis, uint64_t most_steps);

}  // namespace lockstep
