// Sparsification that does not depend on the diameter, in passes.
//
// All candidates start out waiting. A pass groups the waiting nodes into
// clusters, sparsifies them, and chooses among the result. Whoever is within a
// given distance of a chosen node stops waiting. A pass may therefore drop any
// node, which simply waits for the next: a budget that is too small costs
// progress, but never correctness.
//
// The first ceil(log n) passes are those of quick_pass.h, which guess small
// budgets and promise nothing. Then comes the one of last_pass.h, which has
// worst-case budgets and leaves nobody waiting. The bound rests on it alone.
//
// Model:  CONGEST, deterministic.
// Rounds: O~(k^2 log^4 n log Delta), for all graphs and IDs.
// Source: Lemma 5.8.
#pragma once

#include <cstdint>

#include <absl/functional/function_ref.h>

#include <lockstep/algorithms/sparsify/pass.h>

namespace lockstep {

struct PassesResult {
  NodeSet set;
  uint64_t sparse_size = 0;  // Of Q, over all passes.
  SparsifyEffort effort;
  uint64_t passes = 1;
  bool last_pass = false;  // Whether the last pass was needed.
};

// choose(pass, Q) returns what the pass adds to the output. In the last pass
// that must be within `cover` hops of every waiting node. The run ends with the
// pass that leaves nobody waiting, so nothing may follow it.
PassesResult RunPasses(
    Network& net, const PassOptions& options, const NodeSet& candidates,
    uint64_t cover,
    absl::FunctionRef<NodeSet(const Pass&, const SparseSet&)> choose);

// The rounds of all the passes. choosing(pass, bounds of Q's trees) gives those
// of `choose`.
Rounds PassesRounds(
    const Knowledge& known, const PassOptions& options, uint64_t cover,
    absl::FunctionRef<Rounds(const Pass&, const Forest::Bounds&)> choosing);

// The output of sparsify.h: the union of the passes' Q.
PassesResult SparsifyByClusters(Network& net, PassOptions options,
                                const NodeSet& candidates);
Rounds SparsifyByClustersRounds(const Knowledge& known, PassOptions options);

}  // namespace lockstep
