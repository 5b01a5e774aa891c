#pragma once

#include <any>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/graph/labels.h>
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
  // A kNumber column may have one of these in place of `values`.
  Buffer<uint64_t> wide = {};
  Buffer<double> reals = {};

  static constexpr uint64_t kNoWide = ~uint64_t{0};
  // Infinity also stands for no value.
  static constexpr double kNoReal = std::numeric_limits<double>::quiet_NaN();
  static Column Wide(std::string name, Buffer<uint64_t> numbers) {
    return {.name = std::move(name),
            .kind = Kind::kNumber,
            .values = {},
            .wide = std::move(numbers)};
  }
  static Column Real(std::string name, Buffer<double> numbers) {
    return {.name = std::move(name),
            .kind = Kind::kNumber,
            .values = {},
            .reals = std::move(numbers)};
  }

  size_t size() const { return values.size() + wide.size() + reals.size(); }
  bool Has(NodeIndex node) const;
  // The same for two nodes exactly if they have the same value, or none.
  uint64_t Key(NodeIndex node) const;
  // A number, a node's label, or nothing.
  std::string Text(NodeIndex node, const Labels& labels) const;
};

// Some of the graph's edges. Both ends of each must mark it.
struct EdgeSet {
  Buffer<bool> marks;  // Released from a PerPort<bool>.
  // The runner lists them here, in order and with the lower node first.
  std::vector<std::pair<NodeIndex, NodeIndex>> pairs = {};
};

// What an algorithm computed: a set of nodes, a set of edges, or a table.
struct Output {
  std::optional<NodeSet> set;
  std::vector<Column> columns;
  Figures figures;  // The algorithm's own, for the record's `result`.
  // If not empty, replaces the guarantee: a retry may have loosened it.
  Figures guarantee;
  std::any certificate;  // Anything else that its verifier needs.
  std::optional<EdgeSet> edges = std::nullopt;
};

}  // namespace lockstep
