#pragma once

#include <cstdint>
#include <optional>

#include <lockstep/bench/suite/cases.h>

namespace lockstep::suite {

// Loading the graph from an edge list, and `LC_ALL=C wc -w` on the same file.
// Each label is the node's number after `prefix`.
Contender EdgeListLoader(const std::string& prefix = "");
Contender WordCount();

// The loops in baselines/, which count nothing.
Contender BareLubyLoop(uint64_t k);
Contender GreedyLoop(uint64_t k);
Contender BareFloodLoop();
Contender BareBfsLoop();
// Ten rounds of a different word on each port, from one node in `one_in`; and
// the same from all nodes, with nothing counted.
Contender PortExchange(uint32_t one_in);
Contender BareExchangeLoop();
// Luby for k = 2 in vectors, on one thread, with the messages counted.
Contender VectorLubyLoop();
// What a contender would take on so many cores; see base/projection.h.
Contender Projected(const Contender& contender, size_t cores);
// GraphFromCsr and a typed call for k = 2, verification included.
Contender LibraryLuby();
Contender LibraryPowerMis();
Contender LibraryDetRuling();
// `aggregate -k 2` with random scores.
Contender ScoredAggregate();
// Unset if the suite was built without Kokkos Kernels.
std::optional<Contender> KokkosPeer();
std::optional<Contender> KokkosCoarsenPeer();

}  // namespace lockstep::suite
