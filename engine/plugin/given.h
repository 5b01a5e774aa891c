// A run's inputs and weights, checked and in the form in which nodes get them.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string_view>

#include <lockstep/engine/plugin/run.h>

namespace lockstep::internal {

struct Given {
  std::map<std::string_view, PerNode<uint64_t>> whole;
  std::map<std::string_view, PerNode<double>> real;
  std::optional<PerPort<uint64_t>> whole_weights;
  std::optional<PerPort<double>> real_weights;
  const NodeSet* crashed = nullptr;  // For the verifier, under faults.
};

// Both throw an input Failure. The first looks only at what is there.
void CheckNeeds(const Algorithm& algorithm, const RunOptions& options);
// Adds to `knowledge` what all nodes know of them.
Given HandOver(const Algorithm& algorithm, const Graph& graph,
               std::span<const NodeId> ids, const RunOptions& options,
               Knowledge& knowledge);

}  // namespace lockstep::internal
