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
  // With more threads than this, flags are marked in one shared bitmap, since
  // to merge one of each thread's would take longer with every thread.
  uint64_t own_marks_threads = 4;
  // Per-port sends take a slot per arc if they use one arc in so many.
  uint64_t arcs_per_letter = 3;
  // Fewer letters than this are sorted in one go.
  uint64_t few_letters = 4096;
  // Up to this degree, a pushed broadcast only marks its receivers.
  uint64_t gathered_degree = 48;
};

}  // namespace lockstep
