#include <algorithm>
#include <numeric>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/tables/column_names.h>
#include <lockstep/engine/io/tables/node_rows.h>
#include <lockstep/engine/io/tables/sample.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/numbers.h>

namespace lockstep::tables {
namespace {

// As many as a spreadsheet has. Later cells of a row are not looked at.
constexpr size_t kNodeColumns = 1 << 14;

// The cells of a row by the first separator that splits it, `usual` or another.
Cells SplitAnyhow(std::string_view row, char usual) {
  for (const char separator : {usual, '\t', ';', ',', kBlanks}) {
    Cells cells = SplitRow(row, separator, kNodeColumns);
    if (cells.size() > 1) return cells;
  }
  return SplitRow(row, usual, 1);
}

// Whether a column holds only 0 and 1, or words such as FALSE and TRUE.
bool HoldsFlags(const ColumnFacts& column) {
  return column.filled > 0 &&
         std::ranges::all_of(column.values, [](std::string_view cell) {
           return IsDecimal(cell) ? ParseWholeNumber(cell).value_or(2) < 2
                                  : cell.size() > 1 && TruthOf(cell);
         });
}

}  // namespace

std::optional<NodeIndex> FindNode(const Labels& labels,
                                  std::string_view label) {
  if (const auto node = labels.Find(label)) return node;
  const auto plain = labels.all_integers() ? Respelt(label) : std::nullopt;
  return plain ? labels.Find(*plain) : std::nullopt;
}

NodeRows::NodeRows(TextInput& input, const Labels& labels, Cells wanted)
    : input_(input),
      labels_(labels),
      wanted_(std::move(wanted)),
      value_columns_(wanted_.size()) {
  const Sample sample(input);
  const Table& table = sample.table;
  separator_ = table.separator();
  const size_t top = FindHeader(table);
  if (top == 0) {
    header_.clear();
    label_column_ = 0;
    by_name_ = false;
  }
  if (!by_name_)
    std::iota(value_columns_.begin(), value_columns_.end(), label_column_ + 1);
  is_table_ = table.size() > 1 && table.Width(top) > 1;
  if (wanted_.empty()) CheckIsList(table, top);
  if (top > 0) input.SkipLines(table.LinesAbove(top));
  if (is_table_ || (top > 0 && names_.size() > 1))
    input.KeepRowsWhole(table.row_separators());
}

// Fills `cells_` by the first separator that sets a node's label apart. In a
// list, a label that is alone on its line needs no quotes.
std::optional<NodeIndex> NodeRows::Split(std::string_view row) {
  if (wanted_.empty() && label_column_ == 0 && !TrimRow(row).starts_with('"')) {
    cells_.clear();
    if (const auto node = FindNode(labels_, TrimRow(row))) return node;
  }
  const char first = header_.empty() ? '\t' : separator_;
  for (const char separator : {first, '\t', ';', ',', kBlanks, separator_}) {
    cells_ = SplitRow(row, separator, kNodeColumns);
    if (cells_.size() <= label_column_) continue;
    if (const auto node = FindNode(labels_, cells_[label_column_])) {
      cells_.erase(std::find_if(cells_.begin() + 1, cells_.end(),
                                [&](const std::string& cell) {
                                  return !cell.empty() && StartsRemark(cell) &&
                                         !labels_.Find(cell);
                                }),
                   cells_.end());
      return node;
    }
  }
  return std::nullopt;
}

// Returns the number of rows above the first node's. They must show that they
// are titles and a header, or a misspelt first label would be lost.
size_t NodeRows::FindHeader(const Table& table) {
  size_t top = 0;
  bool phrases = true;
  for (; top < table.TopRows(); ++top) {
    if (Split(table[top].text)) break;
    const Cells cells = SplitAnyhow(table[top].text, separator_);
    if (cells.empty()) break;
    const bool named = IsIndexName(cells[0]) || IsNodeListName(cells[0]);
    if (!table.Cell(top, 0).empty() &&
        ((labels_.all_integers() && IsDecimal(cells[0])) ||
         (cells.size() > 1 && !named &&
          (IsDecimal(WithPoint(cells[1])) || FindNode(labels_, cells[1]))))) {
      break;
    }
    ReadHeader(table, top);
    if (wanted_.empty() && named && cells.size() == 1) return top + 1;
    phrases &= CountWords(table[top].text) > 1;
  }
  if (!wanted_.empty() || top == 0) return top;
  const bool numbers = top < table.size() && cells_.size() > 1 &&
                       IsDecimal(WithPoint(cells_[1]));
  const bool wide = (top < table.size() && cells_.size() > 1) ||
                    (names_.size() > 1 && separator_ != kBlanks);
  return (labels_.all_integers() && (phrases || wide)) ||
                 (wide &&
                  (IsIndexName(names_[0]) ||
                   std::ranges::any_of(names_, IsNodeListName) || numbers))
             ? top
             : 0;
}

void NodeRows::ReadHeader(const Table& table, size_t row) {
  header_ = table[row].text;
  names_ = table[row].cells.size() > 1 ? table[row].cells
                                       : SplitAnyhow(header_, separator_);
  warnings_.clear();
  // R leaves the column of its rows' names out of the header.
  const auto rows = table.From(row + 1);
  size_t widest = 0;
  for (const auto& each : rows) widest = std::max(widest, each.cells.size());
  if (widest == names_.size() + 1 && !names_[0].empty() &&
      (!IsNodeListName(names_[0]) || header_.starts_with('"') ||
       std::ranges::all_of(rows, [&](const Table::Row& each) {
         return each.cells.size() > 1 && FindNode(labels_, each.cells[1]);
       }))) {
    names_.emplace(names_.begin());
  }
  by_name_ = true;
  for (size_t i = 0; i < wanted_.size(); ++i) {
    value_columns_[i] =
        std::ranges::find(names_, wanted_[i], LowerCase) - names_.begin();
    by_name_ &= value_columns_[i] < names_.size();
  }
  ChooseLabels(table, row + 1);
}

// The labels are in the first column, unless that holds a value or only numbers
// the rows. R and pandas write such numbers, but may also have labels there.
void NodeRows::ChooseLabels(const Table& table, size_t top) {
  const auto is_free = [&](size_t column) {
    return by_name_ ? column < names_.size() &&
                          std::ranges::count(value_columns_, column) == 0
                    : column + wanted_.size() < names_.size();
  };
  const auto holds_nodes = [&](size_t column) {
    const ColumnFacts facts = table.Facts(top, column);
    return facts.IsDistinct() &&
           std::ranges::all_of(facts.values, [&](std::string_view label) {
             return FindNode(labels_, label).has_value();
           });
  };
  const bool index =
      IsIndexName(names_[0]) || IsAmong(LowerCase(names_[0]), "index idx row");
  const bool taken = by_name_ && !is_free(0);
  label_column_ = 0;
  if (!index && !taken && IsNodeListName(names_[0])) return;
  size_t other = 1;
  while (other < names_.size() &&
         !(is_free(other) &&
           (IsNodeListName(names_[other]) || names_[other] == "0") &&
           (taken || (index && other == 1) || holds_nodes(other)))) {
    ++other;
  }
  const bool named = other < names_.size();
  const FileLine place = {input_.name(), table.LinesAbove(top)};
  if (taken && !named) {
    place.Fail("the first column must hold the nodes' labels, not " +
               Quoted(names_[0]));
  }
  if (!named) other = 1;
  if (!named && !(index && is_free(1) && holds_nodes(1))) return;
  // R calls any vector x. One with names of its own may hold any values.
  const bool own_names = names_[other] == "x" &&
                         !IsAmong(table.Cell(top, 0), "0 1") &&
                         !holds_nodes(other);
  if (taken || (named && !own_names && (index || wanted_.empty())) ||
      !holds_nodes(0)) {
    label_column_ = other;
  } else if (std::ranges::any_of(table.From(top), [&](const Table::Row& row) {
               return row.cells.size() > other &&
                      row.cells[0] != row.cells[other];
             })) {
    const std::string doubt = "both the first column and " +
                              Quoted(names_[other]) +
                              " could hold the nodes' labels";
    const char* advice = "; give the one that does the name 'node'";
    if (wanted_.empty()) place.Fail(doubt + advice);
    warnings_.push_back("in " + input_.name() + ", " + doubt +
                        ", and the first was taken" + advice);
  }
}

// A mask has a flag for every node, alone or beside its label, and so is no
// list of the members. Among three flags or more, one repeats.
void NodeRows::CheckIsList(const Table& table, size_t top) const {
  for (size_t column = label_column_; column < (top > 0 ? names_.size() : 1);
       ++column) {
    const ColumnFacts facts = table.Facts(top, column);
    const bool mask =
        column == label_column_
            ? facts.filled >= std::clamp<size_t>(labels_.size(), 3, 4) ||
                  (facts.IsWords() && !labels_.Find(table.Cell(top, column)))
            : std::ranges::any_of(facts.values, [](std::string_view cell) {
                return TruthOf(cell) == false;
              });
    if (mask && HoldsFlags(facts)) {
      FailInput(input_.name() +
                " has a column of 0 and 1, so it seems to be a mask and no "
                "list of nodes; list only the labels of the members");
    }
  }
}

void NodeRows::CheckFurtherCells(const FileLine& place) {
  const size_t values =
      cells_.size() - std::min(cells_.size(), label_column_ + 1);
  if (values <= wanted_.size()) return;
  if (!wanted_.empty()) {
    if (!warnings_.empty() || (by_name_ && cells_.size() <= names_.size()))
      return;
    warnings_.push_back(absl::StrCat(
        place.file, ", line ", place.line, ", has ", values,
        by_name_ ? " values, which is more than the header names; is a comma "
                   "part of a number?"
                 : absl::StrCat(" values; the algorithm takes the first ",
                                wanted_.size())));
    return;
  }
  // Without a header, what follows a label may as well be another member.
  const std::string& next = cells_[label_column_ + 1];
  if (names_.size() >= cells_.size() && !header_.empty()) return;
  if (!is_table_ || labels_.Find(next) || IsWholeNumber(next)) {
    place.Fail(Quoted(next) + " follows the label " +
               Quoted(cells_[label_column_]) +
               "; give one label a line, or a header that names the columns");
  }
}

void NodeRows::ForEach(
    absl::FunctionRef<void(const FileLine&, NodeIndex)> visit) {
  FileLine place = {input_.name(), input_.skipped_lines() + 1};
  bool first = true;
  input_.Parse(1, [&](std::string_view block, size_t /*worker*/) {
    const uint64_t before = place.line;
    while (!block.empty()) {
      std::string_view row = TakeRow(block, input_.row_separators());
      if (row.starts_with("\xef\xbb\xbf")) row.remove_prefix(3);
      const std::string_view text = TrimBlanks(row);
      if (text.empty() || text == header_) {
        // Neither names a node.
      } else if (const auto node = Split(row)) {
        CheckFurtherCells(place);
        visit(place, *node);
        first = false;
        // "#tag" is a comment only if the graph has no such node.
      } else if (!IsIgnored(text) && !DeclaredSeparator(text) &&
                 text.find_first_not_of(",; \t\"") != std::string_view::npos) {
        const Cells cells = wanted_.empty() && !is_table_
                                ? SplitRow(text, '\t', 1)
                                : SplitAnyhow(row, separator_);
        const std::string_view label =
            cells.size() > label_column_ ? cells[label_column_] : text;
        const bool title = first && wanted_.empty() && labels_.all_integers() &&
                           !IsDecimal(label) && !IsMissingValue(label);
        place.Fail("the graph has no node " + Quoted(label) +
                   (title ? "; if that is a title, put # before it" : ""));
      }
      place.line += CountLines(row);
    }
    return place.line - before;
  });
}

std::string_view NodeRows::Value(size_t i) const {
  return value_columns_[i] < cells_.size()
             ? std::string_view(cells_[value_columns_[i]])
             : "";
}

}  // namespace lockstep::tables
