// A table with a row for each of some nodes of a graph: the file of a subset,
// or of inputs. It is sampled and split as an edge list is, but the graph's
// labels are known, and they show where its header ends.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/graph/labels.h>
#include <lockstep/engine/io/tables/table.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::tables {

// Among integer labels, 1.0 also finds the node 1.
std::optional<NodeIndex> FindNode(const Labels& labels, std::string_view label);

class NodeRows {
 public:
  // `wanted` names the values to be read, in lower case. They are under those
  // names if the header has them all, and else follow the label.
  NodeRows(TextInput& input, const Labels& labels, Cells wanted);

  // Visits each row. Throws a Failure if one names no node.
  void ForEach(absl::FunctionRef<void(const FileLine&, NodeIndex)> visit);

  // The cell of the visited row for `wanted[i]`; empty if it has none.
  std::string_view Value(size_t i) const;
  char separator() const { return separator_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  std::optional<NodeIndex> Split(std::string_view row);
  size_t FindHeader(const Table& table);
  void ReadHeader(const Table& table, size_t row);
  void ChooseLabels(const Table& table, size_t top);
  void CheckIsList(const Table& table, size_t top) const;
  void CheckFurtherCells(const FileLine& place);

  TextInput& input_;
  const Labels& labels_;
  Cells wanted_;
  char separator_ = '\0';
  std::string header_;  // Skipped wherever it is repeated.
  Cells names_;
  bool by_name_ = false;
  bool is_table_ = false;  // Whether there are several rows of one width.
  size_t label_column_ = 0;
  std::vector<size_t> value_columns_;
  Cells cells_;  // Of the row that was split last.
  std::vector<std::string> warnings_;
};

}  // namespace lockstep::tables
