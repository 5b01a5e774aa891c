// The graph, and how one comes about. generators.h makes one from a recipe,
// build.h from a caller's arrays, and engine/io from a file. Most of them
// collect edges in edge_chunks.h, which sorts them into rows. Nodes are
// numbered by the rank of their labels (labels.h), which labeled_edges.h works
// out with interner.h and label_ranks.h. Weights (weights.h) and sets of nodes
// (node_set.h) are kept beside the graph, and contract.h makes the graph of a
// clustering.
#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/labels.h>
#include <lockstep/engine/graph/node_index.h>

namespace lockstep {

// A simple undirected graph in compressed sparse rows. Immutable, so any number
// of threads and runs may share one.
class Graph {
 public:
  // The graph with no nodes.
  Graph() : offsets_(1) {}

  // Takes rows that are already sorted, symmetric and free of loops and
  // repeats; nothing is checked. `offsets` has one entry per label and a last
  // one. `targets` may be longer than that last entry says.
  Graph(Buffer<ArcIndex> offsets, Buffer<NodeIndex> targets, Labels labels);

  NodeIndex nodes() const { return labels_.size(); }
  ArcIndex arcs() const { return offsets_[nodes()]; }
  uint64_t edges() const { return arcs() / 2; }
  uint32_t max_degree() const { return max_degree_; }
  const Labels& labels() const { return labels_; }

  uint32_t degree(NodeIndex node) const {
    return static_cast<uint32_t>(offsets_[node + 1] - offsets_[node]);
  }
  // In increasing order, which is also the order of the node's ports.
  std::span<const NodeIndex> neighbors(NodeIndex node) const {
    return {targets_.data() + offsets_[node], degree(node)};
  }

  std::span<const ArcIndex> offsets() const { return offsets_; }
  std::span<const NodeIndex> targets() const {
    return {targets_.data(), arcs()};
  }

 private:
  Buffer<ArcIndex> offsets_;
  Buffer<NodeIndex> targets_;
  Labels labels_;
  uint32_t max_degree_ = 0;
};

}  // namespace lockstep
