#pragma once

#include <numeric>
#include <utility>

#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/graph.h>

namespace lockstep::families {

// The graph in which row(node, emit) calls emit(neighbor) for each neighbour of
// the node, in increasing order. It runs twice per node, in parallel.
template <class Row>
Graph GraphFromRows(NodeIndex nodes, Row row) {
  const auto for_each_node = [nodes](auto visit) {
    ParallelFor(nodes, 1024, [&](size_t begin, size_t end) {
      for (size_t v = begin; v < end; ++v) visit(static_cast<NodeIndex>(v));
    });
  };
  Buffer<ArcIndex> offsets(size_t{nodes} + 1);
  for_each_node([&](NodeIndex node) {
    ArcIndex degree = 0;
    row(node, [&degree](NodeIndex /*neighbor*/) { ++degree; });
    offsets[node + 1] = degree;
  });
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  Buffer<NodeIndex> targets(offsets[nodes]);
  for_each_node([&](NodeIndex node) {
    NodeIndex* next = targets.data() + offsets[node];
    row(node, [&next](NodeIndex neighbor) { *next++ = neighbor; });
  });
  return {std::move(offsets), std::move(targets), Labels(nodes)};
}

}  // namespace lockstep::families
