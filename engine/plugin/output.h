#pragma once

#include <any>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/plugin/figures.h>

namespace lockstep {

// One value per node.
struct Column {
  // What the values mean. A node can name another only by ID or by port; the
  // runner turns both into kNode, a NodeIndex, before anyone else sees them.
  enum class Kind { kNumber, kId, kPort, kNode };
  // No value at this node.
  static constexpr uint32_t kNone = 0xffffffff;
  // In a kPort column, the node itself.
  static constexpr uint32_t kSelf = kNone - 1;

  std::string name;
  Kind kind = Kind::kNumber;
  Buffer<uint32_t> values;
};

// What an algorithm computed: a set or a table.
struct Output {
  std::optional<NodeSet> set;
  std::vector<Column> columns;
  Figures figures;  // The algorithm's own, for the record's `result`.
  // If not empty, replaces the guarantee: a retry may have loosened it.
  Figures guarantee;
  std::any certificate;  // Anything else that its verifier needs.
};

}  // namespace lockstep
