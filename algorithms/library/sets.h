// The set algorithms as typed functions. Any algorithm can also be run by name,
// with FindAlgorithm and RunAlgorithm.
//
// They work in the caller's task arena unless `options.threads` is set, and any
// number may run at once, on one graph or on several. `options.arguments` may
// hold the method's further parameters. A set that fails verification is an
// internal error.
//
// This folder has what the public headers offer. aggregates.h and colors.h are
// like this file, and all three run their plugins through power_run.h. tools.h
// has the building blocks for users' own plugins.
#pragma once

#include <cstdint>
#include <vector>

#include <absl/status/statusor.h>

#include <lockstep/engine/plugin/run.h>

namespace lockstep {

struct SetResult {
  std::vector<NodeIndex> members;  // In increasing order.
  // As guaranteed: members are at least `independence` hops apart, and every
  // node is within `domination` hops of one.
  uint64_t independence = 0;
  uint64_t domination = 0;
  Costs costs;
  std::vector<PhaseCosts> phases;
};

// The plugins luby, beeping-mis and power-mis.
enum class MisMethod { kLuby, kBeeping, kShattering };

// Independence k + 1 and domination k.
absl::StatusOr<SetResult> MaximalIndependentSet(
    const Graph& graph, uint64_t k, const RunOptions& options = {},
    MisMethod method = MisMethod::kLuby);

// Independence k + 1 and domination k * beta, by the plugin beta-ruling.
absl::StatusOr<SetResult> RulingSet(const Graph& graph, uint64_t k,
                                    uint64_t beta,
                                    const RunOptions& options = {});

// Independence k + 1 and domination k * k, by the plugin det-ruling.
absl::StatusOr<SetResult> DeterministicRulingSet(
    const Graph& graph, uint64_t k, const RunOptions& options = {});

}  // namespace lockstep
