// Where the per-port sends of a dense step wait: a slot for each arc, on each
// side of the arena. A sender writes its own row, and a receiver looks up the
// reverse of each of its arcs.
//
// A slot is the message and then one byte, the stamp of the step that wrote it.
// So nothing is cleared between steps, until the stamps run out.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/model/tuning.h>

namespace lockstep::internal {

// Asks for both ends, since a slot may straddle two cache lines.
[[gnu::always_inline]] inline void PrefetchSlot(const std::byte* slot,
                                                size_t message_size) {
  __builtin_prefetch(slot);
  __builtin_prefetch(slot + message_size);
}

// For each arc, the index of the one that points back. kReverseLookahead more
// entries may be read after the last, to prefetch.
Buffer<uint32_t> ReverseArcs(const Graph& graph);

class PortSlots {
 public:
  // One side, as a step sees it. `slots` is null if the step does not use it.
  struct Side {
    std::byte* slots = nullptr;
    std::byte stamp = {};
  };

  // Reverse arcs are kept in 32 bits.
  static bool Serve(const Graph& graph) { return graph.arcs() >> 32 == 0; }

  // Returns a side on which no slot has the stamp yet.
  Side Open(const Graph& graph, size_t side, size_t message_size);
  const uint32_t* reverse_arcs() const { return reverse_arcs_.data(); }
  // Between phases, gives back the slots if they are large.
  void Shrink();

 private:
  struct Slots {
    Buffer<std::byte> bytes;
    size_t message_size = 0;
    uint8_t stamp = 0;
  };

  std::array<Slots, 2> sides_;
  Buffer<uint32_t> reverse_arcs_;
};

}  // namespace lockstep::internal
