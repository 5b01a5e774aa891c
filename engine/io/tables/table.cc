#include <algorithm>
#include <optional>

#include <absl/strings/ascii.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/tables/table.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>
#include <lockstep/engine/io/text/text_input.h>

namespace lockstep::tables {

Cells SplitRow(std::string_view row, char separator, size_t most) {
  Cells cells;
  std::string storage;
  for (size_t column = 0; column < most && !row.empty() &&
                          !(separator == kBlanks && StartsRemark(row));
       ++column) {
    const std::string_view text = TakeField(row, separator, storage).text;
    if (text.empty()) continue;
    cells.resize(column);
    cells.emplace_back(text);
  }
  return cells;
}

std::string_view TrimRow(std::string_view row) {
  if (row.starts_with("\xef\xbb\xbf")) row.remove_prefix(3);
  return TrimBlanks(row);
}

size_t ColumnFacts::SharedWith(const ColumnFacts& other) const {
  return std::count_if(values.begin(), values.end(), [&](auto value) {
    return other.values.contains(value);
  });
}

Table::Table(std::string_view text, bool complete, char separator)
    : separator_(separator) {
  if (separator != kBlanks) row_separators_ = {separator};
  for (uint64_t line = 0; !text.empty() && rows_.size() < kSampledRows;) {
    // Among blanks, a quote is sure to open a cell only in a table like R's.
    if (separator == kBlanks && rows_.empty() && text.starts_with('"'))
      row_separators_ = " \t";
    const std::string_view row = TakeRow(text, row_separators_);
    line += CountLines(row);
    const std::string_view trimmed = TrimRow(row);
    if (IsIgnored(trimmed)) {
      if (rows_.empty() && trimmed.size() > 1)
        comment_above_ = TrimBlanks(trimmed.substr(1));
    } else if (rows_.empty() && DeclaredSeparator(trimmed)) {
      declaration_line_ = line;
    } else if (!HasOnlyEmptyFields(row, separator) && !RepeatsHeader(trimmed)) {
      rows_.push_back({trimmed, line, SplitRow(row, separator)});
    }
  }
  complete_ = complete && text.empty();
}

bool Table::RepeatsHeader(std::string_view text) const {
  for (size_t row = 0; row < TopRows(); ++row) {
    const Cells& cells = rows_[row].cells;
    if (rows_[row].text == text)
      return (Cell(row, 0).empty() || std::ranges::none_of(cells, IsDecimal)) &&
             !IsAmong(LowerCase(Cell(row, 1)), "true false");
  }
  return false;
}

std::span<const Table::Row> Table::From(size_t row) const {
  return std::span(rows_).subspan(std::min(row, size()));
}

size_t Table::TopRows() const { return std::min(size(), kTitleRows + 1); }

std::string_view Table::Cell(size_t row, size_t column) const {
  if (row >= size() || column >= rows_[row].cells.size()) return "";
  return rows_[row].cells[column];
}

uint64_t Table::LinesAbove(size_t rows) const {
  return rows == 0 ? declaration_line_ : rows_[rows - 1].last_line;
}

ColumnFacts Table::Facts(size_t top, size_t column) const {
  ColumnFacts facts = {.counts = top < size()};
  std::optional<uint64_t> last;
  for (size_t row = top; row < size(); ++row) {
    const std::string_view cell = Cell(row, column);
    const auto number = facts.counts ? ParseWholeNumber(cell) : std::nullopt;
    facts.counts = number && (!last || *number == *last + 1);
    last = number;
    if (cell.empty() || IsMissingValue(cell)) continue;
    ++facts.filled;
    facts.values.insert(cell);
    if (IsWholeNumber(cell)) {
      ++facts.whole_numbers;
    } else if (IsDecimal(cell)) {
      ++facts.fractions;
    } else if (!absl::ascii_isdigit(cell[0]) && cell[0] != '-') {
      ++facts.words;
    }
  }
  return facts;
}

bool Table::IsNumeric(size_t top, Columns columns) const {
  for (size_t row = top; row < size(); ++row) {
    for (const size_t column : columns) {
      const std::string_view cell = Cell(row, column);
      if (!cell.empty() && !IsWholeNumber(cell) && !IsMissingValue(cell))
        return false;
    }
  }
  return true;
}

bool Table::HasLabel(size_t top, Columns columns,
                     std::string_view label) const {
  for (size_t row = top; row < size(); ++row) {
    if (Cell(row, columns[0]) == label || Cell(row, columns[1]) == label)
      return true;
  }
  return false;
}

size_t Table::Width(size_t top) const {
  if (top >= size()) return 0;
  const size_t width = rows_[top].cells.size();
  const auto fits = [&](const Row& row) { return row.cells.size() == width; };
  return std::ranges::all_of(From(top), fits) ? width : 0;
}

}  // namespace lockstep::tables
