#pragma once

#include <numeric>

#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/graph/node_index.h>

namespace lockstep::verify {

class UnionFind {
 public:
  explicit UnionFind(NodeIndex nodes) : parents_(nodes) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  NodeIndex Find(NodeIndex node) {
    while (parents_[node] != node)
      node = parents_[node] = parents_[parents_[node]];
    return node;
  }
  void Unite(NodeIndex a, NodeIndex b) {
    const NodeIndex root = Find(a);
    parents_[Find(b)] = root;
  }

 private:
  CountedVector<NodeIndex> parents_;
};

}  // namespace lockstep::verify
