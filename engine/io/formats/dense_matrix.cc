// Dense adjacency matrices, with labels above, on the left, both or neither.
// Each entry other than zero is an edge, and is its weight.

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include <absl/strings/ascii.h>
#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/spelling.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/edges/weight_log.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/tables/column_names.h>
#include <lockstep/engine/io/tables/heading.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::formats {
namespace {

// Nullopt if the cell is no entry. An empty or infinite one is 0.
std::optional<double> EntryOf(std::string_view cell) {
  if (cell == "0" || cell.empty()) return 0;
  if (cell == "1" || IsKeyword(cell, "true")) return 1;
  if (cell == "-" || IsKeyword(cell, "false") || IsMissingValue(cell)) return 0;
  double value = 0;
  if (!absl::SimpleAtod(WithPoint(cell), &value)) return std::nullopt;
  return std::isfinite(value) ? value : 0;
}

bool AreEntries(std::span<const std::string> cells) {
  return std::ranges::all_of(
      cells, [](auto& cell) { return EntryOf(cell).has_value(); });
}

// 0, 1, 2 or 1, 2, 3, perhaps after a letter as in R's V1.
bool IsNumbering(std::span<const std::string> names) {
  for (const size_t first : {0, 1}) {
    size_t i = 0;
    while (i < names.size() &&
           IsAmong(names[i],
                   absl::StrCat(first + i, " V", first + i, " X", first + i))) {
      ++i;
    }
    if (i == names.size()) return true;
  }
  return false;
}

bool AreDistinct(const tables::Cells& cells) {
  return tables::WordSet(cells.begin(), cells.end()).size() == cells.size();
}

struct MatrixShape {
  size_t top = 0;        // Rows above the entries.
  tables::Cells names;   // Of the columns, if there is a header.
  size_t left = 0;       // 1 if each row starts with its label.
  size_t columns = 0;    // Of entries.
  bool matched = false;  // Whether the rows' labels are the columns' names.
};

// The shape with the header in that row, or with none above it.
std::optional<MatrixShape> ShapeAt(const tables::Table& table, size_t row,
                                   bool header) {
  MatrixShape shape = {.top = row + (header ? 1 : 0)};
  const auto rows = table.From(shape.top);
  size_t widest = 0;
  for (const auto& each : rows) {
    if (each.cells.empty() || !AreEntries(std::span(each.cells).subspan(1)))
      return std::nullopt;
    widest = std::max(widest, each.cells.size());
  }
  if (rows.empty()) return std::nullopt;
  const tables::ColumnFacts first = table.Facts(shape.top, 0);
  const bool keyed = first.values.size() == rows.size();
  const bool words = !std::ranges::all_of(
      first.values, [](auto cell) { return EntryOf(cell).has_value(); });
  if (header) {
    shape.names = table[row].cells;
    if (shape.names.size() < 2) return std::nullopt;
    const auto are_labels = [&](size_t from) {
      const auto cells = std::span(shape.names).subspan(from);
      const tables::WordSet names(cells.begin(), cells.end());
      return keyed && names.size() == shape.names.size() - from &&
             (!table.complete() || names.size() == rows.size()) &&
             std::ranges::all_of(first.values, [&](auto label) {
               return names.contains(label);
             });
    };
    const bool short_header = widest == shape.names.size() + 1;
    shape.matched = are_labels(short_header ? 0 : 1);
    const bool corner =
        !short_header &&
        (shape.matched || words || tables::IsIndexName(shape.names[0]) ||
         (keyed && shape.names.size() == rows.size() + 1));
    shape.left = short_header || corner ? 1 : 0;
    if (corner) shape.names.erase(shape.names.begin());
    shape.columns = shape.names.size();
  } else {
    shape.left =
        words || (keyed && (table.complete() ? widest == rows.size() + 1
                                             : first.counts && rows.size() > 2))
            ? 1
            : 0;
    shape.columns = widest - shape.left;
  }
  // A spreadsheet with labels all round may leave its zeros empty.
  const bool gaps =
      shape.matched &&
      (table.Cell(row, 0).empty() || std::ranges::any_of(rows, [](auto& each) {
         return std::ranges::count(each.cells, "") > 0;
       }));
  if (widest > shape.left + shape.columns ||
      (!gaps && table.Width(shape.top) != shape.left + shape.columns)) {
    return std::nullopt;
  }
  return shape;
}

std::optional<MatrixShape> FindShape(const tables::Table& table) {
  for (size_t row = 0; row < table.TopRows(); ++row) {
    const tables::Cells& cells = table[row].cells;
    if (cells.empty()) break;
    auto above = ShapeAt(table, row, true);
    const bool numbers = AreEntries(std::span(cells).subspan(1));
    const bool square = above && (!table.complete() ||
                                  above->columns == table.size() - above->top);
    if (above && (!numbers || cells[0].empty() ||
                  (square && (above->matched ||
                              (above->columns > 2 &&
                               (IsNumbering(above->names) ||
                                (above->left == 0 && AreDistinct(cells))))))))
      return above;
    if (auto plain =
            cells.size() > 1 ? ShapeAt(table, row, false) : std::nullopt)
      return plain;
    // What stands above is a title, or the number of nodes.
    if (cells.size() > 1 && (numbers || cells.size() == table.Width(row + 1)))
      break;
  }
  return std::nullopt;
}

// Whether the entries are a graph's, which those of a short edge list are not.
bool HasGraphEntries(const tables::Table& table, const MatrixShape& shape) {
  const size_t rows = table.size() - shape.top;
  const auto entry = [&](size_t row, size_t column) {
    return EntryOf(table.Cell(shape.top + row, shape.left + column))
        .value_or(0);
  };
  bool bits = true;
  bool symmetric = true;
  bool hollow = true;
  bool fraction = false;  // Where an edge list would have a label.
  size_t zeros = 0;
  for (size_t row = 0; row < rows; ++row) {
    hollow &= entry(row, row) == 0;
    for (size_t column = 0; column < shape.columns; ++column) {
      const double value = entry(row, column);
      bits &= value == 0 || value == 1;
      fraction |= column < 2 && value != std::floor(value);
      zeros += value == 0 ? 1 : 0;
      symmetric &= column >= rows || value == entry(column, row);
    }
  }
  if (!table.complete()) {
    // Many columns may also be the features of nodes.
    return shape.columns > 64 &&
           (rows > 2 ? hollow || symmetric : 2 * zeros > rows * shape.columns);
  }
  return shape.columns > 2 && (bits || ((symmetric || fraction) && hollow) ||
                               (shape.columns > 3 && (symmetric || hollow)) ||
                               (shape.columns > 4 && 2 * zeros > rows * rows));
}

class MatrixReader {
 public:
  MatrixReader(MatrixShape shape, char separator, const LoadOptions& options)
      : shape_(std::move(shape)),
        separator_(separator),
        bipartite_(options.bipartite),
        weights_(options) {
    weights_.set_separator(separator);
  }

  void Read(const FileLine& place, std::string_view row) {
    if (HasOnlyEmptyFields(row, separator_)) return;
    const auto take = [&] {
      const Field field = TakeField(row, separator_, storage_);
      if (!field.error.empty()) place.Fail(std::string(field.error));
      return field.text;
    };
    if (shape_.left == 1) labels_.emplace_back(take());
    size_t column = 0;
    for (; !row.empty(); ++column) {
      const std::string_view cell = take();
      const auto entry = EntryOf(cell);
      if (!entry)
        place.Fail("a matrix entry must be a number, not " + Quoted(cell));
      if (*entry != 0) entries_.emplace_back(rows_, column);
      if (*entry != 0 && weights_.wanted())
        values_.push_back(
            IsKeyword(cell, "true") ? 1 : weights_.Parse(place, cell));
      weighted_ |= *entry != 0 && *entry != 1;
      if (cell.empty() && shape_.columns != 0 && column >= shape_.columns)
        --column;
    }
    if (shape_.columns == 0) shape_.columns = column;
    if (column > shape_.columns ||
        (column < shape_.columns && shape_.names.empty() &&
         separator_ == kBlanks) ||
        (column + 1 < shape_.columns && !shape_.matched)) {
      place.Fail(absl::StrCat("the matrix has ", shape_.columns,
                              " columns, but this row has ", column));
    }
    ++rows_;
  }

  LoadedGraph Finish(const FileLine& end) && {
    if (!bipartite_ && rows_ != shape_.columns) {
      end.Fail(absl::StrCat("the matrix is ", rows_, " x ", shape_.columns,
                            ", but that of a graph is square; it may be cut "
                            "short, or need " +
                                Spell("bipartite")));
    }
    std::array<tables::Cells, 2> sides = {std::move(labels_),
                                          std::move(shape_.names)};
    if (!bipartite_) ShareLabels(end, sides);
    LabeledEdges edges(1);
    for (const size_t side : {0, 1}) {
      tables::Cells& labels = sides[side];
      while (labels.size() < (side == 0 ? rows_ : shape_.columns))
        labels.push_back(std::to_string(labels.size()));
      tables::WordSet seen;
      for (std::string& label : labels) {
        if (label.empty() || label.find_first_of("\r\n") != std::string::npos)
          end.Fail("a label of the matrix is empty, or holds a line break");
        if (bipartite_) label = SideLabel(side, label);
        if (!seen.insert(label).second)
          end.Fail("the matrix has the label " + Quoted(label) + " twice");
        edges.AddNode(label);
      }
    }
    for (size_t i = 0; i < entries_.size(); ++i) {
      const auto [row, column] = entries_[i];
      edges.Add(0, sides[0][row], sides[1][column]);
      if (weights_.wanted())
        weights_.Add(sides[0][row], sides[1][column], values_[i]);
    }
    LoadedGraph loaded = BuildLabeled(std::move(edges), end.file, "matrix");
    loaded.bipartite = bipartite_;
    if (weighted_ && !weights_.wanted() && !bipartite_ && rows_ > 3 &&
        2 * loaded.graph.edges() == rows_ * (rows_ - 1)) {
      loaded.warnings.push_back(
          "the matrix in " + end.file +
          " joins every pair of nodes; it may hold distances or correlations");
    }
    return std::move(weights_).Apply(end.file, std::move(loaded));
  }

 private:
  // Gives rows and columns the same labels. R writes "a b" above as a.b.
  static void ShareLabels(const FileLine& end,
                          std::array<tables::Cells, 2>& sides) {
    auto& [left, above] = sides;
    if (left.empty()) left = above;
    if (std::ranges::is_permutation(left, above)) return;
    const auto letters = [](std::string name) {
      std::erase_if(name, [](char c) { return !absl::ascii_isalnum(c); });
      return LowerCase(name.erase(
          0, name.starts_with('X') || name.starts_with('x') ? 1 : 0));
    };
    if (IsNumbering(left) && !IsNumbering(above)) {
      left = above;
    } else if (IsNumbering(above) ||
               std::ranges::equal(left, above, {}, letters, letters)) {
      above = left;
    } else {
      end.Fail(
          "the rows and columns of the matrix have different labels; if they "
          "are different nodes, give " +
          Spell("bipartite"));
    }
  }

  MatrixShape shape_;
  char separator_;
  bool bipartite_;
  WeightLog weights_;
  CountedVector<double> values_;  // Beside `entries_`, if they are wanted.
  tables::Cells labels_;
  CountedVector<std::pair<uint64_t, uint64_t>> entries_;
  uint64_t rows_ = 0;
  bool weighted_ = false;
  std::string storage_;
};

}  // namespace

bool IsDenseMatrix(const Sample& sample) {
  const tables::Table& table = sample.table;
  const auto shape = FindShape(table);
  if (!shape || shape->columns < 2 ||
      (shape->columns < 4 && tables::HasUsualHeader(table)))
    return false;
  const size_t rows = table.size() - shape->top;
  if (table.complete() ? rows != shape->columns : rows > shape->columns)
    return false;
  if (shape->matched && (!AreEntries(table[shape->top - 1].cells) ||
                         table.Cell(shape->top - 1, 0).empty())) {
    return true;
  }
  return HasGraphEntries(table, *shape);
}

LoadedGraph ReadDenseMatrix(TextInput& input, const LoadOptions& options) {
  const Sample sample(input);
  // Where no shape fits, reading the rows finds the line at fault.
  MatrixShape shape = FindShape(sample.table).value_or(MatrixShape());
  if (shape.names.empty()) shape.columns = 0;  // The sample may end in a row.
  input.SkipLines(sample.table.LinesAbove(shape.top));
  MatrixReader reader(std::move(shape), sample.table.separator(), options);
  const FileLine end =
      ForEachRow(input, [&](const FileLine& place, std::string_view row) {
        reader.Read(place, row);
      });
  return std::move(reader).Finish(end);
}

}  // namespace lockstep::formats
