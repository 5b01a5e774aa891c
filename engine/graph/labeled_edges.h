#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include <lockstep/engine/graph/edge_chunks.h>

namespace lockstep {

// Collects edges between labels from several workers, and builds the graph in
// which a node's index is the rank of its label. Until then an edge holds two
// codes: a small integer stands for itself, and any other label is interned.
// So an edge takes 8 bytes however long its labels are.
class LabeledEdges {
 public:
  static constexpr NodeIndex kSmallIntegers = NodeIndex{1} << 26;

  explicit LabeledEdges(size_t workers);
  ~LabeledEdges();

  // Each worker may be used by one thread at a time.
  void Add(size_t worker, std::string_view a, std::string_view b);
  // Keeps a node that may have no edge. Not thread-safe.
  void AddNode(std::string_view label) {
    Add(0, label, label);
    ++nodes_added_;
  }
  // The fast way to add an edge between integers below kSmallIntegers.
  EdgeAppender& SmallEdges(size_t worker);

  BuiltGraph Build() &&;

 private:
  class State;
  std::unique_ptr<State> state_;
  uint64_t nodes_added_ = 0;  // Each as a loop, which is then dropped.
};

// A label on side 0 or 1 of a bipartite graph.
inline std::string SideLabel(size_t side, std::string_view label) {
  return (side == 0 ? "left:" : "right:") + std::string(label);
}

}  // namespace lockstep
