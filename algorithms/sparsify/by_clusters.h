// Sparsification with no dependence on the diameter.
//
// Output: as in sparsify.h.
// Model:  CONGEST, deterministic.
// Rounds: the decomposition of G^2k; then per pass and colour, sparsify.h on
//         trees of depth H + k, with ceil(log n) blocks per stage.
// Source: lem:ndSparsification. A cluster that runs out of blocks sits the pass
//         out, and its nodes that are not dominated wait for the next.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include <lockstep/algorithms/decompose/decomposition.h>
#include <lockstep/algorithms/sparsify/sparsify.h>

namespace lockstep {

class ClusterSparsifier {
 public:
  struct Options {
    SparsifyOptions sparsify;
    std::optional<uint64_t> blocks_per_stage;
    std::function<void(const Forest&)> observe_trees;
  };

  // Decomposes the candidates. The network must outlive this.
  ClusterSparsifier(Network& net, Options options, const NodeSet& candidates);

  // Chooses among the candidates that are left. Those that are then still left
  // are more than 2k from all that was chosen.
  NodeSet Pass();

  bool done() const { return waiting_.Empty(); }
  uint64_t passes() const { return passes_; }
  const SparsifyEffort& effort() const { return effort_; }

 private:
  NodeSet SparsifyColor(const ColorClass& color);

  Network& net_;
  Options options_;
  Decomposition decomposition_;
  NodeSet waiting_;
  uint64_t passes_ = 0;
  SparsifyEffort effort_;
};

}  // namespace lockstep
