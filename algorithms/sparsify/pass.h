// What the two kinds of pass in by_clusters.h have in common.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include <lockstep/algorithms/decompose/decomposition.h>
#include <lockstep/algorithms/derandomize/ballot.h>
#include <lockstep/algorithms/sparsify/sparsify.h>
#include <lockstep/algorithms/sparsify/thinning.h>

namespace lockstep {

struct Pass {
  uint64_t index;
  bool last;
  uint64_t limit;  // On the loads: the guess c, or in the last pass the cap.
  uint64_t depth;  // The guess at the clusters' depth. The last pass has none.
};

// For watching the invariants. Any of these may be empty.
struct PassObserver {
  std::function<void(const Pass&, uint64_t hops, const ColorClass&,
                     const Regions&)>
      after_color;
  // In a quick pass: the sample that the seeds chose, and what the veto left.
  std::function<void(const Pass&, uint64_t s, uint32_t stage,
                     const NodeSet& active, const NodeSet& sampled,
                     const NodeSet& joined)>
      after_veto;
  // In the last pass.
  ThinningObserver thinning;
  std::function<void(const Wards&, const NodeSet& still_open)> after_closing;
  std::function<void(const Pass&, uint64_t s, const NodeSet& set)>
      after_iteration;
  std::function<void(const Pass&, const NodeSet& chosen,
                     const NodeSet& waiting)>
      after_pass;
};

struct PassOptions {
  SparsifyOptions sparsify;
  std::optional<uint64_t> quick_passes;  // By default ceil(log n).
  // What the first quick pass guesses for the loads, and for the clusters'
  // depth. The default for the depth is two fifths of the worst case, which
  // is about what the clusters of a large grid reach.
  uint64_t first_guess = 8;
  std::optional<uint64_t> first_depth;
  // Whether Q is the output. If not, it comes with trees of depth k + 1, enough
  // for messages between its members.
  bool publish = false;
  PassObserver observe;
};

}  // namespace lockstep
