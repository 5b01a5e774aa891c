// Sparsification of G^k: a set Q that has few members near any node, and yet a
// member near every node.
//
// Iteration s, from 1 to k, thins the set of the iteration before until it is
// sparse within s hops. Its nodes start out active. Each stage samples some of
// them for Q, twice as likely as the stage before, and deactivates all nodes
// within 2s hops of the sample. constants.h has the probabilities and the cap.
//
// This folder has two ways to choose the samples without randomness. The one in
// this file agrees on a seed along a spanning tree of each component. A stage
// searches through blocks of seeds (derandomize/derandomizer.h), and if log n
// of them fail, it falls back to thinning.h, which is slow but cannot fail. The
// other way, by_clusters.h, works in small clusters, and so does not depend on
// the diameter. It runs the passes of quick_pass.h and last_pass.h.
//
// Output: Q among the candidates, such that every node has at most the cap of
//         other members within k hops, and every candidate has a member within
//         k^2 + k hops.
// Model:  CONGEST, deterministic.
// Rounds: k iterations of O(log Delta) stages. On trees of height h, a stage
//         takes O(h log n + k) rounds if one of its blocks passes, and
//         O~((h log^2 n + k) log n) if none does.
// Source: Algorithm 3 and Lemmas 3.1 and 5.7, with closed neighbourhoods.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include <lockstep/algorithms/sparsify/constants.h>
#include <lockstep/algorithms/trees/forest.h>

namespace lockstep {

// For watching a stage of iteration s: the nodes that were active before it,
// its sample, and those that are still active. The paper's H_i, M_i and
// H_(i+1).
using StageObserver =
    std::function<void(uint64_t s, uint32_t stage, const NodeSet& active,
                       const NodeSet& sampled, const NodeSet& left)>;

// For an algorithm whose output lies within Q: a node that a stage drops calls
// NoteDecided. Then `next`, which may be empty, watches the stage.
StageObserver NotingDropouts(Network& net, StageObserver next);

struct SparsifyOptions {
  uint64_t k = 1;
  SparsityConstants::Kind constants = SparsityConstants::Kind::kTight;
  uint32_t free_bits = 4;
  // The blocks of seeds that a stage tries before it turns to thinning. The
  // default is ceil(log n).
  std::optional<uint64_t> most_blocks;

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
  uint64_t thinned_stages = 0;  // Those in which a tree ran out of blocks.
};

struct SparseSet {
  NodeSet set;
  // The members' neighbourhoods of depth k + 1 (the paper's invariant I3), if
  // they were built.
  std::optional<Forest> trees;
  SparsifyEffort effort;
};

// With a seed per component, fixed on its spanning tree. Builds `trees`.
SparseSet Sparsify(Network& net, const SparsifyOptions& options,
                   const NodeSet& candidates);

// The most rounds that it can take. Nodes know no better bound on the height of
// a spanning tree than n - 1, so that is what this assumes.
Rounds SparsifyRounds(const Knowledge& known, const SparsifyOptions& options);

// The sampling algorithm that the others derandomize
// (Algorithm 1), with the paper's constants. It needs no tree,
// and fails with probability O(k log n / n^2).
SparseSet SparsifyBySampling(Network& net, uint64_t k,
                             const NodeSet& candidates,
                             const StageObserver& after_stage = nullptr);
Rounds SamplingRounds(const Knowledge& known, uint64_t k);

// Calls `body`. If memory runs out, says what would help.
void WithMemoryAdvice(const SparsifyOptions& options,
                      absl::FunctionRef<void()> body);

}  // namespace lockstep
