#pragma once

#include <absl/status/statusor.h>

#include <lockstep/engine/graph/graph.h>

namespace lockstep {

// The number of connected components; an isolated node is one. Fails only at
// the memory limit.
absl::StatusOr<NodeIndex> CountComponents(const Graph& graph);

}  // namespace lockstep
