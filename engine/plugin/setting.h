// What the nodes start with, worked out from a run's options. Both functions
// throw an input Failure that names the option at fault.
#pragma once

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/plugin/run.h>

namespace lockstep::internal {

// One ID per node, or none if each ID is the node's index.
Buffer<NodeId> AssignIds(const Graph& graph, const RunOptions& options);

Knowledge CommonKnowledge(const Graph& graph, const RunOptions& options);

}  // namespace lockstep::internal
