// The first rows of a text as cells, by which it is decided how to read it.
//
// Every kind of table takes this path. sample.h guesses what sets the cells
// apart, and a Table holds the first thousand rows. For an edge list, heading.h
// then finds the header and the two columns of ends, doubts.h checks that the
// rows look like edges, and edge_layout.h gathers the outcome. edge_rows.h
// reads all rows by that layout, and plausibility.cc checks the graph. For a
// subset or for inputs, node_rows.h takes the place of all these.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <absl/container/flat_hash_set.h>

#include <lockstep/engine/base/memory.h>

namespace lockstep::tables {

inline constexpr size_t kSampledRows = 1000;
// How many rows may stand above a header, as a title.
inline constexpr size_t kTitleRows = 3;

// Counted, since a row of commas takes 32 times its size as cells.
using Cells = CountedVector<std::string>;
using Columns = std::array<size_t, 2>;
using WordSet = absl::flat_hash_set<std::string_view>;

// The cells of a row, without empty ones at its end or a comment after them.
// Those after the first `most` are left out.
Cells SplitRow(std::string_view row, char separator, size_t most = SIZE_MAX);

// What one column holds. Empty cells and missing values do not count.
struct ColumnFacts {
  WordSet values;
  size_t filled = 0;
  size_t whole_numbers = 0;
  size_t fractions = 0;
  size_t words = 0;     // Cells that start with no digit or sign.
  bool counts = false;  // Whether each number is one more than the last.

  bool IsDistinct() const { return filled > 0 && values.size() == filled; }
  bool IsWhole() const { return filled > 0 && whole_numbers == filled; }
  bool IsWords() const { return filled > 0 && words == filled; }
  size_t SharedWith(const ColumnFacts& other) const;
};

class Table {
 public:
  struct Row {
    std::string_view text;
    uint64_t last_line;  // From 1.
    Cells cells;
  };

  // Leaves out comments, empty rows, and repeats of a header. Views `text`,
  // which is `complete` if it is the whole file.
  Table(std::string_view text, bool complete, char separator);

  char separator() const { return separator_; }
  // For TakeRow.
  const std::string& row_separators() const { return row_separators_; }
  // Whether the rows are all that the file has.
  bool complete() const { return complete_; }
  // The comment right above the first row, without its mark.
  std::string_view comment_above() const { return comment_above_; }

  size_t size() const { return rows_.size(); }
  const Row& operator[](size_t row) const { return rows_[row]; }
  std::span<const Row> From(size_t row) const;
  // How many rows at the top may be titles or a header.
  size_t TopRows() const;
  // Empty if there is no such cell.
  std::string_view Cell(size_t row, size_t column) const;
  // The lines to skip in order to skip so many rows, and any "sep=" line.
  uint64_t LinesAbove(size_t rows) const;

  // All of these look at the rows from `top` on.
  ColumnFacts Facts(size_t top, size_t column) const;
  // Whether both columns hold nothing but integers and missing values.
  bool IsNumeric(size_t top, Columns columns) const;
  bool HasLabel(size_t top, Columns columns, std::string_view label) const;
  // The number of cells that every row has, or 0 if they differ.
  size_t Width(size_t top) const;

 private:
  bool RepeatsHeader(std::string_view text) const;

  char separator_;
  std::string row_separators_;
  bool complete_;
  std::vector<Row> rows_;
  std::string_view comment_above_;
  uint64_t declaration_line_ = 0;
};

// A row without the blanks around it, or the byte-order mark that it has where
// two files were joined.
std::string_view TrimRow(std::string_view row);

}  // namespace lockstep::tables
