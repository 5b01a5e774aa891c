#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep {

// The first rows of an edge list as cells, and the signs of a header in them.
class EdgeTable {
 public:
  using Columns = std::array<size_t, 2>;
  struct Header {
    size_t row;
    Columns columns;
  };

  // Takes rows from the first `lines` lines of `text`.
  EdgeTable(std::string_view text, size_t lines, char separator);

  // Empty if there is no such cell.
  std::string_view Cell(size_t row, size_t column) const;
  // The lines to skip in order to skip so many rows, and any "sep=" line.
  uint64_t LinesAbove(size_t rows) const;

  // A row near the top with these two names, in any letter case.
  std::optional<Header> FindHeader(std::string_view first,
                                   std::string_view second) const;
  // One with Source and Target, or other usual names.
  std::optional<Header> FindUsualHeader() const;
  bool HasHalfOfUsualHeader() const;
  // The number of rows that are unlike those below: titles, and a header.
  size_t RowsAboveData(Columns columns) const;

  Columns FirstFilledColumns() const;
  // Whether both columns hold only integers from that row on.
  bool IsNumeric(size_t first_row, Columns columns) const;
  // Whether neither label of the first row occurs again.
  bool FirstRowIsApart(Columns columns) const;
  // Whether it has more cells than the others, which agree.
  bool FirstRowIsWider() const;

 private:
  struct Row {
    uint64_t line;  // From 1.
    std::vector<std::string> cells;
  };

  size_t TopRows() const;
  bool NamesColumns(size_t row, Columns columns) const;

  char separator_;
  std::vector<Row> rows_;
  uint64_t declaration_line_ = 0;
};

}  // namespace lockstep
