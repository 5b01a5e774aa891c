#include <algorithm>
#include <utility>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>

#include <lockstep/engine/io/edge_table.h>
#include <lockstep/engine/io/fields.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/text_input.h>

namespace lockstep {
namespace {

constexpr size_t kMostRows = 1000;

// "Source Node ID" and "source_id" become "source".
std::string ColumnKey(std::string_view name) {
  std::string key;
  for (const char c : name) {
    if (c != ' ' && c != '_' && c != '-' && c != '.')
      key += absl::ascii_tolower(c);
  }
  for (const std::string_view suffix : {"id", "name", "node"}) {
    if (key.size() > suffix.size() && key.ends_with(suffix))
      key.resize(key.size() - suffix.size());
  }
  return key;
}

bool IsDecimal(std::string_view text) {
  double value = 0;
  return !text.empty() && !absl::ascii_isalpha(text[0]) &&
         absl::SimpleAtod({text.data(), text.size()}, &value);
}

}  // namespace

EdgeTable::EdgeTable(std::string_view text, size_t lines, char separator)
    : separator_(separator) {
  std::string storage;
  for (uint64_t number = 1; number <= lines && rows_.size() < kMostRows;
       ++number) {
    std::string_view line = TakeLine(text);
    if (IsIgnored(TrimBlanks(line)) || HasOnlyEmptyFields(line, separator))
      continue;
    if (rows_.empty() && DeclaredSeparator(TrimBlanks(line))) {
      declaration_line_ = number;
      continue;
    }
    Row& row = rows_.emplace_back(Row{number});
    while (!line.empty() && row.cells.size() < kMostRows) {
      row.cells.emplace_back(TakeField(line, separator, storage).text);
    }
  }
}

std::string_view EdgeTable::Cell(size_t row, size_t column) const {
  if (row >= rows_.size() || column >= rows_[row].cells.size()) return "";
  return rows_[row].cells[column];
}

uint64_t EdgeTable::LinesAbove(size_t rows) const {
  return rows == 0 ? declaration_line_ : rows_[rows - 1].line;
}

size_t EdgeTable::TopRows() const {
  return std::min(rows_.size(), formats::kTitleRows + 1);
}

std::optional<EdgeTable::Header> EdgeTable::FindHeader(
    std::string_view first, std::string_view second) const {
  for (size_t row = 0; row < TopRows(); ++row) {
    const auto& cells = rows_[row].cells;
    // An exact name beats one that is only alike.
    const auto find = [&](std::string_view name) -> size_t {
      auto cell = std::find(cells.begin(), cells.end(), name);
      const auto alike = [&](const std::string& text) {
        return ColumnKey(text) == ColumnKey(name);
      };
      if (cell == cells.end())
        cell = std::find_if(cells.begin(), cells.end(), alike);
      return cell - cells.begin();
    };
    const Columns columns = {find(first), find(second)};
    if (columns[0] != columns[1] &&
        std::max(columns[0], columns[1]) < cells.size()) {
      return Header{row, columns};
    }
  }
  return std::nullopt;
}

std::optional<EdgeTable::Header> EdgeTable::FindUsualHeader() const {
  constexpr std::array<std::pair<const char*, const char*>, 9> kNames = {
      {{"source", "target"},
       {"from", "to"},
       {"src", "dst"},
       {"src", "dest"},
       {"src", "tgt"},
       {"source", "destination"},
       {"origin", "destination"},
       {"sender", "receiver"},
       {"sender", "recipient"}}};
  for (const auto& [first, second] : kNames) {
    auto header = FindHeader(first, second);
    if (!header) continue;
    // A title may use the same words; and rows as wide as this one are data.
    const size_t width = rows_[header->row].cells.size();
    const bool fits_below = separator_ != kBlanks ||
                            header->row + 1 == rows_.size() ||
                            std::max(header->columns[0], header->columns[1]) <
                                rows_.back().cells.size();
    const bool below_data = header->row > 0 &&
                            rows_[header->row - 1].cells.size() == width &&
                            !Cell(header->row - 1, 1).empty() &&
                            !IsNumeric(header->row + 1, header->columns);
    if (fits_below && !below_data) return header;
  }
  return std::nullopt;
}

bool EdgeTable::HasHalfOfUsualHeader() const {
  if (separator_ == kBlanks || rows_.empty()) return false;
  return std::any_of(rows_[0].cells.begin(), rows_[0].cells.end(),
                     [](const std::string& cell) {
                       return cell == "Source" || cell == "Target";
                     });
}

// A word above a column of numbers; or two names such as protein1 and protein2,
// whose stem no label has.
bool EdgeTable::NamesColumns(size_t row, Columns columns) const {
  if (row + 1 >= rows_.size()) return false;
  const auto all_below = [&](const auto& test) {
    for (size_t below = row + 1; below < rows_.size(); ++below) {
      if (!test(below)) return false;
    }
    return true;
  };
  for (size_t column = 0; column < rows_[row].cells.size(); ++column) {
    if (column == columns[0] || column == columns[1] ||
        Cell(row, column).empty() ||
        !absl::ascii_isalpha(Cell(row, column)[0]) ||
        rows_[row].cells[column].size() < 4) {
      continue;
    }
    if (all_below([&](size_t below) { return IsDecimal(Cell(below, column)); }))
      return true;
  }
  const std::string_view a = Cell(row, columns[0]);
  const std::string_view b = Cell(row, columns[1]);
  const std::string_view stem = a.substr(0, a.size() - 1);
  if (a.size() < 4 || a.size() != b.size() || !b.starts_with(stem))
    return false;
  const std::string ends = {absl::ascii_tolower(a.back()),
                            absl::ascii_tolower(b.back())};
  return (ends == "12" || ends == "ab") && all_below([&](size_t below) {
           return !Cell(below, columns[0]).starts_with(stem) &&
                  !Cell(below, columns[1]).starts_with(stem);
         });
}

size_t EdgeTable::RowsAboveData(Columns columns) const {
  // Above numbers, it is the rows that do not start with one.
  const auto starts_with_number = [&](size_t row) {
    const std::string_view cell = Cell(row, columns[0]);
    return IsDecimal(cell.substr(0, cell.find_first_of(" ,;")));
  };
  size_t top = 0;
  while (top < TopRows() && !starts_with_number(top) &&
         (!IsDecimal(Cell(top, columns[1])) || rows_.size() > 10)) {
    ++top;
  }
  if (top < rows_.size() && IsNumeric(top, columns)) return top;

  // Above text, a title is a sentence in a single cell.
  top = 0;
  while (top + 1 < TopRows() && Cell(top, 1).empty() &&
         Cell(top, 0).find(' ') != std::string_view::npos) {
    ++top;
  }
  return NamesColumns(top, columns) ? top + 1 : 0;
}

EdgeTable::Columns EdgeTable::FirstFilledColumns() const {
  std::vector<size_t> filled;
  for (size_t column = 0; column < 8 && filled.size() < 2; ++column) {
    if (std::any_of(rows_.begin(), rows_.end(), [&](const Row& row) {
          return column < row.cells.size() && !row.cells[column].empty();
        })) {
      filled.push_back(column);
    }
  }
  return filled.size() == 2 ? Columns{filled[0], filled[1]} : Columns{0, 1};
}

bool EdgeTable::IsNumeric(size_t first_row, Columns columns) const {
  for (size_t row = first_row; row < rows_.size(); ++row) {
    for (const size_t column : columns) {
      // A missing label is an error of its own.
      if (!Cell(row, column).empty() && !IsWholeNumber(Cell(row, column)))
        return false;
    }
  }
  return true;
}

bool EdgeTable::FirstRowIsApart(Columns columns) const {
  if (rows_.size() < 3 || IsNumeric(0, columns)) return false;
  for (size_t row = 1; row < rows_.size(); ++row) {
    for (const size_t column : columns) {
      const std::string_view label = Cell(row, column);
      if (label == Cell(0, columns[0]) || label == Cell(0, columns[1]))
        return false;
    }
  }
  return true;
}

bool EdgeTable::FirstRowIsWider() const {
  return rows_.size() > 2 && !IsNumeric(0, {0, 1}) &&
         rows_[0].cells.size() > rows_[1].cells.size() &&
         std::all_of(rows_.begin() + 1, rows_.end(), [&](const Row& row) {
           return row.cells.size() == rows_[1].cells.size();
         });
}

}  // namespace lockstep
