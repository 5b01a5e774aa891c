#pragma once

#include <cstdint>
#include <optional>

#include <lockstep/bench/suite/cases.h>

namespace lockstep::suite {

// Loading the graph from an edge list, and `LC_ALL=C wc -w` on the same file.
Contender EdgeListLoader();
Contender WordCount();

// The loops in baselines/, which count nothing.
Contender BareLubyLoop(uint64_t k);
Contender GreedyLoop(uint64_t k);
Contender BareFloodLoop();
Contender BareBfsLoop();
// Unset if the suite was built without Kokkos Kernels.
std::optional<Contender> KokkosPeer();

}  // namespace lockstep::suite
