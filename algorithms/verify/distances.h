// What the verifiers share. The algorithms use none of it.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/graph.h>

namespace lockstep::verify {

struct alignas(8) Nearest {
  NodeIndex source = kNoNode;  // kNoNode if there is none in the component.
  uint32_t distance = 0;
};

// For each node, a closest one of `sources`, which must be distinct.
Buffer<Nearest> NearestSources(const Graph& graph,
                               std::span<const NodeIndex> sources);

// For each node, the first node of its component.
Buffer<NodeIndex> ComponentNames(const Graph& graph);

// The node's label, quoted for a message.
std::string Name(const Graph& graph, NodeIndex node);

}  // namespace lockstep::verify
