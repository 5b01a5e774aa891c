// Where a table's edges start, and which columns hold their ends and weights.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/io/tables/table.h>

namespace lockstep::tables {

// What --columns may say after the two ends, of rows that are to give no edge.
struct RowFilter {
  std::optional<size_t> condition;  // "if=tie": the column that must not be 0.
  bool skip_empty = false;          // "skip-empty": an end may be empty.
};

struct Heading {
  size_t top = 0;  // The rows above the first edge: titles and a header.
  Cells names;     // By column, from a header or a comment. Empty if none.
  Columns columns = {0, 1};
  bool settled = false;  // Whether their names or the user chose the columns.
  bool by_user = false;  // Whether the user did.
  // Two other columns that the header makes as plausible.
  std::optional<Columns> rivals;
  RowFilter filter;

  std::string_view Name(size_t column) const {
    return column < names.size() ? std::string_view(names[column]) : "";
  }
  // Whether a column is named as a weight or the like.
  bool IsAmount(size_t column) const;
  // The column of that name in any letter case, or of that number from 1.
  std::optional<size_t> Find(std::string_view name) const;
};

// `columns` is what --columns says, if anything. Throws a Failure if it names
// no columns of `file`.
Heading FindHeading(const Table& table, const std::string& columns,
                    const std::string& file);

// Whether a header has Source and Target, or other usual names.
bool HasUsualHeader(const Table& table);

// Two columns as the option `columns` takes them: "2,3".
std::string ColumnNumbers(Columns columns);
// That option with that value, spelt for a message.
std::string ColumnsOption(Columns columns);

struct WeightColumn {
  size_t column = 0;
  std::string name;  // As --weights takes it.
  // Whether it is instead the entry `name` of a dictionary, as NetworkX writes:
  // a b {'weight': 3}
  bool in_dictionary = false;
};

// Throws a Failure unless `option`, the value of --weights, names one.
WeightColumn FindWeightColumn(const Table& table, const Heading& heading,
                              const std::string& option,
                              const std::string& file);

// Empty if the row has no such entry.
std::string_view DictionaryEntry(std::string_view row, const std::string& key);

}  // namespace lockstep::tables
