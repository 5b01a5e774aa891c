// A maximal independent set by shattering.
//
// Output: an MIS of G^k[candidates].
// Model:  CONGEST, randomized; always right. What an attempt leaves undecided
//         goes to the next, under the square of its guess at a cluster's size.
// Rounds: O(k log D) for pre-shattering, where D bounds the degree in G^k. Then
//         per attempt: a ruling set with balls, a decomposition of the ball
//         graph, and the clusters colour by colour. docs/shattering.md has the
//         bounds.
// Source: Theorem 1.2 and cor:MISPowerInduced; for k = 1, both approaches of
//         Theorem 1.4.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include <lockstep/algorithms/shattering/clusters.h>

namespace lockstep {

struct ShatteringOptions {
  enum class Approach {
    kBeeping,   // BeepingMIS, and a ruling set with distances in G.
    kOnePhase,  // Desire levels, and the same. For k = 1.
    kTwoPhase,  // Desire levels twice; distances in what the first run left.
  };
  uint64_t k = 1;
  Approach approach = Approach::kBeeping;
  std::optional<uint64_t> pre_steps;     // By default, 8 ceil(log D).
  std::optional<uint64_t> degree_bound;  // D; by default, from Delta^k.

  // For watching, and for making executions fail. Its k and guess are set here.
  ExecutionOptions executions;
  std::function<void(const NodeSet& undecided, const Balls&,
                     const Decomposition&)>
      observe;
};

struct ShatteringResult {
  NodeSet set;
  NodeSet left;  // By pre-shattering.
  uint64_t pre_steps = 0;
  uint64_t attempts = 0;
  // Over all attempts.
  uint64_t balls = 0;
  uint64_t clusters = 0;
  uint64_t colors = 0;  // The most in one attempt.
};

ShatteringResult Shatter(Network& net, const ShatteringOptions& options,
                         const NodeSet& candidates);

}  // namespace lockstep
