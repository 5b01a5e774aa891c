// Sparsification of G^k.
//
// Output: Q among the candidates, such that every node has at most the cap of
//         other members within k hops, and every candidate one within k^2 + k.
// Model:  CONGEST, deterministic.
// Rounds: k iterations of O(log Delta) stages. A stage is the derandomizer, a
//         flag of 2s hops, and a broadcast in the members' trees.
// Source: algo:sparsification, lem:sparsification and lem:simDetSparsification,
//         with closed neighbourhoods and the constants of constants.h.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include <lockstep/algorithms/sparsify/constants.h>
#include <lockstep/algorithms/trees/forest.h>

namespace lockstep {

// For watching stage i of iteration s: H_i, M_i and H_(i+1).
using StageObserver =
    std::function<void(uint64_t s, uint32_t stage, const NodeSet& active,
                       const NodeSet& sampled, const NodeSet& left)>;

struct SparsifyOptions {
  uint64_t k = 1;
  SparsityConstants::Kind constants = SparsityConstants::Kind::kTight;
  uint32_t free_bits = 4;

  StageObserver after_stage;
  // For watching Q_s and its trees.
  std::function<void(uint64_t s, const NodeSet& set, const Forest& trees)>
      after_iteration;
};

// The series of seed blocks of a stage.
inline uint64_t StageSeries(uint64_t pass, uint64_t s, uint32_t stage) {
  return Mix(Mix(pass, s), stage);
}

struct SparsifyEffort {
  uint64_t stages = 0;
  uint64_t blocks_tried = 0;
};

struct SparseSet {
  NodeSet set;
  // The members' neighbourhoods of depth k + 1 (invariant I3), if they were
  // built.
  std::optional<Forest> trees;
  SparsifyEffort effort;
};

// With a seed per component, fixed on its spanning tree. Builds `trees`.
SparseSet Sparsify(Network& net, const SparsifyOptions& options,
                   const NodeSet& candidates);

// Its rounds if no iteration has a stage. Otherwise they have no bound.
std::optional<Rounds> SparsifyRounds(const Knowledge& known,
                                     const SparsifyOptions& options);

// The sampling algorithm that the others derandomize
// (algorithm:samplingrandomized), with the paper's constants. It needs no tree,
// and fails with probability O(k log n / n^2).
SparseSet SparsifyBySampling(Network& net, uint64_t k,
                             const NodeSet& candidates,
                             const StageObserver& after_stage = nullptr);
Rounds SamplingRounds(const Knowledge& known, uint64_t k);

// Calls `body`. If memory runs out, says what would help.
void WithMemoryAdvice(const SparsifyOptions& options,
                      absl::FunctionRef<void()> body);

}  // namespace lockstep
