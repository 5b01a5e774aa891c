// Linial's colour reduction on G^k: it turns the IDs, or any colouring in which
// nodes within k hops differ, into one with about D^2 colours, where D bounds
// the degree in G^k. On a grid of a million nodes with k = 2, four steps leave
// 391 colours.
//
// In a step, a node reads the digits of its colour as the coefficients of a
// polynomial of degree d modulo a prime. It learns the colours within k hops.
// Two different polynomials agree at no more than d points, so among D d + 1
// points there is one at which its own differs from all those. That point and
// the value there are its new colour.
//
// Model:  CONGEST, deterministic.
// Rounds: a step takes k exchanges. In the last, a node passes on up to
//         Delta^(k-1) colours, so this is cheap only if the degree is small.
//         If D^2 is not below the number of colours, there is no step at all.
// Source: Linial (1992), as Section 1.3 of the paper uses it. There are
//         O(log* n) steps, and then a few that each gain a constant factor.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

struct LinialStep {
  uint64_t colors_before;
  uint64_t prime;
  uint64_t points;  // D d + 1.

  uint64_t colors_after() const { return points * prime; }
};

// The steps from a palette of `colors`, for as long as one removes a sixteenth
// of the colours. It follows from common knowledge alone.
std::vector<LinialStep> PlanLinial(const Knowledge& known, uint64_t k,
                                   uint64_t colors);

Rounds LinialRounds(const Knowledge& known, uint64_t k,
                    std::span<const LinialStep> steps);

// Recolours the candidates, of which those within k hops must differ. The other
// nodes relay.
void ReduceColors(Network& net, uint64_t k, std::span<const LinialStep> steps,
                  const NodeSet& candidates, PerNode<uint64_t>& colors);

}  // namespace lockstep
