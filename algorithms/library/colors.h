// The plugin `color` as typed functions, on the terms of sets.h.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <absl/status/statusor.h>

#include <lockstep/engine/plugin/run.h>

namespace lockstep {

// Colours that differ between any two nodes within k hops. They are those of
// first fit: the nodes are visited in some order, and each takes the smallest
// colour that no earlier node within k hops has.
struct NodeColors {
  // At a node outside `options.subset`. Such nodes still count as hops.
  static constexpr uint32_t kNone = ~uint32_t{0};

  std::vector<uint32_t> color_of;  // From 0 to count - 1, or kNone.
  uint32_t count = 0;
  Costs costs;
  std::vector<PhaseCosts> phases;
};

// In an order drawn from `options.seed`.
absl::StatusOr<NodeColors> Color(const Graph& graph, uint64_t k,
                                 const RunOptions& options = {});

// By falling score, and among equal scores by rising ID, whatever the seed.
// Each node needs a finite score.
absl::StatusOr<NodeColors> Color(const Graph& graph, uint64_t k,
                                 std::span<const double> scores,
                                 const RunOptions& options = {});

}  // namespace lockstep
