#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <lockstep/engine/graph/node_index.h>

namespace lockstep {

// The names that a file gave its nodes, in rank order: numeric if all are
// integers, else bytewise. Immutable.
class Labels {
 public:
  // The labels 0 to count - 1.
  explicit Labels(NodeIndex count = 0) : count_(count) {}

  NodeIndex size() const { return count_; }
  std::string Text(NodeIndex node) const { return std::to_string(node); }
  std::optional<NodeIndex> Find(std::string_view text) const;

 private:
  NodeIndex count_;
};

}  // namespace lockstep
