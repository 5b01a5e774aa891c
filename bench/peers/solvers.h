// The comparisons that matter to a solver: colouring G^2, compact clusters, and
// making a graph of its matrix.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <lockstep/bench/suite/cases.h>

namespace lockstep::suite {

std::vector<Comparison> SolverComparisons();

// Kokkos Kernels' speculative graph_color_distance2 (COLORING_D2_NB_BIT), with
// colours from 0. Preparing copies the graph. Only if HasKokkos().
std::function<std::vector<uint32_t>()> PrepareKokkosColoring(
    const Graph& graph);

}  // namespace lockstep::suite
