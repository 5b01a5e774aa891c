// What a run under Conditions adds to its record.
#pragma once

#include <cstdint>
#include <vector>

#include <lockstep/bench/experiment/records/record.h>
#include <lockstep/engine/plugin/run.h>

namespace lockstep::experiment {

// The groups of Record::per_node, and the statistics of each.
inline constexpr const char* kNodeCostNames[] = {"decided", "awake", "sent"};
inline constexpr const char* kStatisticNames[] = {"mean", "median", "p99",
                                                  "max"};

// Each statistic of each group, under a name such as "awake.p99". A percentile
// is the least value that at least that share of the nodes do not exceed. Nodes
// that never decide are left out of `decided`.
Figures NodeStatistics(const NodeCosts& costs);

// The rounds from which at most a half, a quarter, an eighth and so on of the
// nodes are undecided, until none is. Nodes that never decide are left out.
std::vector<uint64_t> HalvingRounds(const NodeCosts& costs);

// All of a record's `per_node` and `faults`, under their paths in its JSON.
Figures ObservedFigures(const Record& record);

}  // namespace lockstep::experiment
