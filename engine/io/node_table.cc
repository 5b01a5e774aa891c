#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/node_table.h>
#include <lockstep/engine/io/open_text.h>
#include <lockstep/engine/io/tables/column_names.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep {
namespace {

class NodeTableReader {
 public:
  NodeTableReader(const std::string& file, const Labels& labels,
                  std::span<const InputColumn> columns)
      : place_{file, 0},
        labels_(labels),
        columns_(columns),
        cells_of_(columns.size()),
        lines_(labels.size()) {
    std::iota(cells_of_.begin(), cells_of_.end(), 1);
    for (const InputColumn& column : columns) {
      if (column.kind == InputColumn::Kind::kReal) {
        table_.columns.emplace_back(
            std::vector<double>(labels.size(), Column::kNoReal));
      } else {
        table_.columns.emplace_back(
            std::vector<uint64_t>(labels.size(), Column::kNoWide));
      }
    }
  }

  void Read(std::string_view line) {
    ++place_.line;
    if (line.starts_with("\xef\xbb\xbf")) line.remove_prefix(3);
    const std::string_view row = TrimBlanks(line);
    if (row.find_first_not_of(",; \t\"") == std::string_view::npos ||
        row == header_ || DeclaredSeparator(row))
      return;
    // A row's separator is the first that sets a node's label apart.
    for (const char separator : kSeparators) {
      if (!Split(line, separator) || cells_.size() <= label_cell_) continue;
      if (const auto node = Find(cells_[label_cell_])) return ReadValues(*node);
    }
    // "#tag" is a comment only if the graph has no such node.
    if (IsIgnored(row)) return;
    const bool split = std::ranges::any_of(kSeparators, [&](char separator) {
      return Split(line, separator) && cells_.size() > 1;
    });
    if (!split) cells_ = {std::string(row)};
    if (rows_ != 0 || ++top_rows_ > tables::kTitleRows + 1 ||
        LooksLikeValues()) {
      place_.Fail("the graph has no node " +
                  Quoted(cells_[std::min(label_cell_, cells_.size() - 1)]));
    }
    header_ = row;
    ReadHeader();
  }

  NodeTable Finish() && {
    if (rows_ != labels_.size() &&
        !std::ranges::all_of(columns_, &InputColumn::may_be_empty)) {
      const auto first =
          static_cast<NodeIndex>(std::ranges::find(lines_, 0) - lines_.begin());
      FailInput(absl::StrCat(place_.file, " has no row for ",
                             labels_.size() - rows_, " of the nodes, such as ",
                             Quoted(labels_.Text(first))));
    }
    return std::move(table_);
  }

 private:
  static constexpr std::array kSeparators = {'\t', ';', ',', kBlanks};

  // Fills `cells_`, without the empty ones at the end. False on a stray quote.
  bool Split(std::string_view line, char separator) {
    cells_.clear();
    while (!line.empty() && (cells_.empty() || !StartsRemark(line))) {
      const Field field = TakeField(line, separator, storage_);
      if (!field.error.empty()) return false;
      cells_.emplace_back(field.text);
    }
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
    return true;
  }

  std::optional<NodeIndex> Find(const std::string& label) const {
    if (const auto node = labels_.Find(label)) return node;
    const auto plain = labels_.all_integers() ? Respelt(label) : std::nullopt;
    return plain ? labels_.Find(*plain) : std::nullopt;
  }

  // Or a misspelt first label would pass for a header.
  bool LooksLikeValues() const {
    if (labels_.all_integers() && IsDecimal(cells_[0])) return true;
    return cells_.size() > 1 && !cells_[0].empty() &&
           !tables::IsNodeListName(cells_[0]) &&
           (IsDecimal(cells_[1]) || Find(cells_[1]));
  }

  void ReadHeader() {
    // pandas and R put the rows' numbers first.
    const bool numbered =
        cells_.size() > columns_.size() + 1 &&
        (cells_[0].empty() || tables::IsIndexName(cells_[0])) &&
        tables::IsNodeListName(cells_[1]);
    label_cell_ = numbered ? 1 : 0;
    by_name_ = true;
    for (size_t i = 0; i < columns_.size(); ++i) {
      const std::string name = LowerCase(columns_[i].name);
      cells_of_[i] = std::ranges::find_if(cells_,
                                          [&](const std::string& cell) {
                                            return IsKeyword(cell, name);
                                          }) -
                     cells_.begin();
      by_name_ &= cells_of_[i] < cells_.size();
    }
    if (by_name_ && std::ranges::count(cells_of_, label_cell_) != 0) {
      const auto label =
          std::ranges::find_if(cells_, [&](const std::string& cell) {
            return tables::IsNodeListName(cell) &&
                   std::ranges::count(
                       cells_of_, static_cast<size_t>(&cell - cells_.data())) ==
                       0;
          });
      if (label == cells_.end())
        place_.Fail("the first column must hold the nodes' labels, not " +
                    Quoted(cells_[label_cell_]));
      label_cell_ = label - cells_.begin();
    }
    if (!by_name_)
      std::iota(cells_of_.begin(), cells_of_.end(), label_cell_ + 1);
  }

  void ReadValues(NodeIndex node) {
    if (const uint64_t before = std::exchange(lines_[node], place_.line)) {
      place_.Fail(absl::StrCat("node ", Quoted(labels_.Text(node)),
                               " already has a row, in line ", before));
    }
    ++rows_;
    for (size_t i = 0; i < columns_.size(); ++i) {
      ReadCell(node, columns_[i],
               cells_of_[i] < cells_.size() ? cells_[cells_of_[i]] : "",
               table_.columns[i]);
    }
    if (!by_name_ && cells_.size() > label_cell_ + 1 + columns_.size() &&
        table_.warnings.empty()) {
      table_.warnings.push_back(absl::StrCat(
          place_.file, ", line ", place_.line, ", has ",
          cells_.size() - label_cell_ - 1,
          " values; the algorithm takes the first ", columns_.size()));
    }
  }

  void ReadCell(NodeIndex node, const InputColumn& column,
                const std::string& text, InputValues& values) const {
    std::optional<uint64_t> whole;
    if (column.kind == InputColumn::Kind::kReal) {
      if (const auto number = ParseReal(text)) {
        std::get<std::vector<double>>(values)[node] = *number;
        return;
      }
    } else if (column.kind == InputColumn::Kind::kWhole) {
      whole = ParseWholeNumber(text);
      if (whole < column.least || whole > column.most) whole.reset();
    } else {
      whole = Find(text);
    }
    if (whole) {
      std::get<std::vector<uint64_t>>(values)[node] = *whole;
      return;
    }
    const std::string what =
        "the " + Quoted(column.name) + " of node " + Quoted(labels_.Text(node));
    if (text.empty() || IsMissingValue(text)) {
      if (column.may_be_empty) return;
      // Among real numbers, NaN is more likely computed than left out.
      if (column.kind != InputColumn::Kind::kReal || !IsKeyword(text, "nan"))
        place_.Fail(what + " is missing");
    }
    place_.Fail(what + " must be " +
                (column.kind == InputColumn::Kind::kReal ? "a finite number"
                 : column.kind == InputColumn::Kind::kWhole
                     ? absl::StrCat("a whole number from ", column.least,
                                    " to ", column.most)
                     : "a node's label") +
                ", not " + Quoted(text));
  }

  FileLine place_;
  const Labels& labels_;
  std::span<const InputColumn> columns_;
  size_t label_cell_ = 0;
  std::vector<size_t> cells_of_;  // By column.
  bool by_name_ = false;
  std::string header_;
  size_t top_rows_ = 0;  // Titles and the header.
  uint64_t rows_ = 0;
  std::vector<uint64_t> lines_;  // Of each node's row, or 0.
  std::vector<std::string> cells_;
  std::string storage_;
  NodeTable table_;
};

}  // namespace

absl::StatusOr<NodeTable> ParseNodeTable(const std::string& path,
                                         std::string_view text,
                                         const Labels& labels,
                                         std::span<const InputColumn> columns) {
  return Guarded([&]() -> absl::StatusOr<NodeTable> {
    const std::string file = path == "-" ? "standard input" : Quoted(path);
    NodeTableReader reader(file, labels, columns);
    while (!text.empty()) reader.Read(TakeLine(text));
    return std::move(reader).Finish();
  });
}

absl::StatusOr<NodeTable> ReadNodeTable(const std::string& path,
                                        const Labels& labels,
                                        std::span<const InputColumn> columns) {
  return Guarded(
      [&] { return ParseNodeTable(path, ReadText(path), labels, columns); });
}

}  // namespace lockstep
