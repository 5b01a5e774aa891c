// Sparsify-GG (Kothapalli and Pemmaraju 2012; Bisht, Kothapalli and Pemmaraju
// 2014) on G^k, the first part of Corollary 1.3.
//
// Output: a subset that dominates `active` within k hops. With high probability
//         its degree in G^k is at most 12 f ln n.
// Model:  beeping, randomized.
// Rounds: k * max(1, ceil(log_f(D / (4 ln n)))).
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

// ln n, with n at least 2.
double LogNodes(const Knowledge& known);

// The chance of being selected in each stage, which takes k rounds.
std::vector<double> SamplingChances(const Knowledge& known, double degree,
                                    double factor);

// For watching the invariants. Stages count from 1.
using SamplingObserver = std::function<void(
    uint64_t stage, const NodeSet& selected, const NodeSet& active)>;

// `degree` (D) bounds that of `active` in G^k, and `factor` (f) is at least 2.
NodeSet SampleDominators(Network& net, uint64_t k, NodeSet active,
                         double degree, double factor,
                         const SamplingObserver& observe = nullptr);

}  // namespace lockstep
