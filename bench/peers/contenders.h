#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <lockstep/bench/suite/cases.h>
#include <lockstep/engine/plugin/parameter.h>

namespace lockstep::suite {

// A registered algorithm, with all counting on.
Contender Plugin(const std::string& algorithm,
                 const ArgumentTexts& arguments = {});

// Loading the graph from an edge list, and `LC_ALL=C wc -w` on the same file.
Contender EdgeListLoader();
Contender WordCount();

// The loops in baselines/, which count nothing.
Contender BareLubyLoop(uint64_t k);
Contender BareFloodLoop();
Contender BareBfsLoop();
// Unset if the suite was built without Kokkos Kernels.
std::optional<Contender> KokkosPeer();

}  // namespace lockstep::suite
