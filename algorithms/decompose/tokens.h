// The state of decomposition.h while it forms one colour. Each uncoloured node
// owns a token, which reaches a node at its delay plus their distance. Every
// node lists the first few tokens to reach it; a token's holders form a tree.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/coloring/defective.h>
#include <lockstep/algorithms/decompose/token_link.h>

namespace lockstep::tokens {

struct Plan {
  // `size_bound` is at least the number of nodes, or a guess at it. A
  // `sparsity` of 0 stands for the one that the analysis needs.
  Plan(const Knowledge& known, uint64_t power, uint64_t size_bound,
       uint64_t sparsity = 0);

  uint32_t k;
  uint32_t phases;       // R.
  uint32_t list_length;  // kappa.
  uint32_t delay_step;   // 4k + 1.
  uint32_t horizon;      // H: the last time step, and a bound on the radius.
  uint64_t colors;
  DefectiveColoring coloring;
};

inline constexpr uint32_t kLongestList = 8;
inline constexpr uint64_t kOwnToken = ~uint64_t{0};

// Lists are in the order of (time, token).
struct Entry {
  uint64_t via;  // Towards the parent, or kOwnToken.
  NodeId token;
  uint32_t time;
  uint32_t slot;
  bool active;
  // For one sweep:
  bool watched;
  bool committed;  // To `slot`.
  bool accepted;   // The owner's decision.
};

struct Owner {
  uint64_t alarm;        // The step of the latest alarm that this node has set.
  uint64_t pair_weight;  // Of its own token.
  uint32_t delay;
  bool announces;  // It has a decision to send down.
  bool mute;
};

}  // namespace lockstep::tokens
