// This folder has the program lockstep-bench, and what it times lockstep
// against. baselines.h declares the plain loops and the calls of Kokkos
// Kernels. contenders.h and solvers.h wrap those as cases of the suite, and
// this header pairs them with our algorithms.
#pragma once

#include <vector>

#include <lockstep/bench/suite/cases.h>

namespace lockstep::suite {

// The ratios of docs/performance.md.
std::vector<Comparison> Comparisons();

}  // namespace lockstep::suite
