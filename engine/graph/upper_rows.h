#pragma once

#include <span>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/edge_chunks.h>

namespace lockstep {

// Each node's larger neighbours, increasing and without repeats. The rows lie
// in `targets` in no particular order.
struct UpperRows {
  Buffer<ArcIndex> starts;
  Buffer<uint32_t> sizes;
  Buffer<NodeIndex> targets;

  std::span<const NodeIndex> operator[](NodeIndex node) const {
    return {targets.data() + starts[node], sizes[node]};
  }
};

// Every edge must have a < b < nodes. Frees the chunks.
UpperRows SortIntoUpperRows(EdgeChunks chunks, NodeIndex nodes);

}  // namespace lockstep
