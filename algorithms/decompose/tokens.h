// The state of decomposition.h while it forms one colour. Each uncoloured node
// owns a token, which reaches a node at its delay plus their distance. Every
// node lists the first few tokens to reach it; a token's holders form a tree.
#pragma once

#include <cstdint>
#include <optional>

#include <lockstep/algorithms/coloring/renaming.h>
#include <lockstep/algorithms/decompose/token_link.h>

namespace lockstep::tokens {

struct Plan {
  // `size_bound` is at least the number of nodes, or a guess at it. A
  // `sparsity` of 0 stands for the one that the analysis needs. For
  // `renamings`, see RenamedColoring.
  Plan(const Knowledge& known, uint64_t power, uint64_t size_bound,
       uint64_t sparsity = 0, std::optional<uint32_t> renamings = std::nullopt);

  uint32_t k;
  uint32_t phases;       // R: how often a token's delay may be lowered.
  uint32_t list_length;  // kappa: the most tokens that a node lists.
  uint32_t delay_step;   // 4k + 1: by how much a delay is lowered.
  uint32_t horizon;      // H: the last time step, and a bound on the radius.
  uint64_t colors;
  uint64_t full_sparsity;  // The analysis lets pairs in one slot have 1/this of
                           // the weight.
  RenamedColoring coloring;
};

inline constexpr uint32_t kLongestList = 8;
inline constexpr uint64_t kOwnToken = ~uint64_t{0};

// Lists are in the order of (time, token).
struct Entry {
  uint64_t via;  // Towards the parent, or kOwnToken.
  NodeId token;
  uint32_t time;
  // During a renaming, the token's point.
  uint32_t slot : RenamedColoring::kSlotBits;
  bool active : 1;
  // For one sweep:
  bool watched : 1;
  bool committed : 1;  // To `slot`.
  bool accepted : 1;   // The owner's decision.
  uint64_t name : RenamedColoring::kNameBits;

  // The masks only tell the compiler that the values fit.
  void set_slot(uint32_t value) {
    slot = value & ((1U << RenamedColoring::kSlotBits) - 1);
  }
  void set_name(uint64_t value) {
    name = value & ((uint64_t{1} << RenamedColoring::kNameBits) - 1);
  }
};

struct Owner {
  uint64_t alarm;        // The step of the latest alarm that this node has set.
  uint64_t pair_weight;  // Of its own token.
  uint32_t delay;
  bool announces;  // It has a decision to send down.
  bool mute;
};

}  // namespace lockstep::tokens
