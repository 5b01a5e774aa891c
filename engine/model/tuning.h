#pragma once

#include <cstdint>

namespace lockstep {

// How the executor spends its time. None of it changes an output or a count.
struct Tuning {
  enum class Delivery { kAutomatic, kSparse, kDense };
  Delivery delivery = Delivery::kAutomatic;
  // A stage with less work than this, in arcs, stays on one thread.
  uint64_t parallel_work = 15'000;
  // The edges of a node of this degree or more are shared among threads.
  uint64_t hub_degree = 1 << 15;
  // How many messages a thread sorts into its bins before they are emptied.
  uint64_t binned_messages = 1 << 15;
};

}  // namespace lockstep
