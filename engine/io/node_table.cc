#include <algorithm>
#include <optional>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/buffer.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/node_list.h>
#include <lockstep/engine/io/node_table.h>
#include <lockstep/engine/io/open_text.h>
#include <lockstep/engine/io/tables/node_rows.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/numbers.h>

namespace lockstep {
namespace {

class NodeTableReader {
 public:
  NodeTableReader(const Labels& labels, std::span<const InputColumn> columns)
      : labels_(labels), columns_(columns), lines_(labels.size()) {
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

  NodeTable Read(TextInput& input) && {
    tables::Cells names;
    for (const InputColumn& column : columns_)
      names.push_back(LowerCase(column.name));
    tables::NodeRows rows(input, labels_, std::move(names));
    numbers_.set_separator(rows.separator());
    rows.ForEach([&](const FileLine& place, NodeIndex node) {
      if (const uint64_t before = std::exchange(lines_[node], place.line)) {
        place.Fail(absl::StrCat("node ", Quoted(labels_.Text(node)),
                                " already has a row, in line ", before));
      }
      ++rows_;
      for (size_t i = 0; i < columns_.size(); ++i)
        ReadCell(place, node, columns_[i], rows.Value(i), table_.columns[i]);
    });
    table_.warnings = rows.warnings();
    numbers_.Warn(input.name(), table_.warnings);
    if (rows_ != labels_.size() &&
        !std::ranges::all_of(columns_, &InputColumn::may_be_empty)) {
      const auto first =
          static_cast<NodeIndex>(std::ranges::find(lines_, 0) - lines_.begin());
      FailInput(absl::StrCat(input.name(), " has no row for ",
                             labels_.size() - rows_, " of the nodes, such as ",
                             Quoted(labels_.Text(first))));
    }
    return std::move(table_);
  }

 private:
  void ReadCell(const FileLine& place, NodeIndex node,
                const InputColumn& column, std::string_view text,
                InputValues& values) {
    std::optional<uint64_t> whole;
    if (column.kind == InputColumn::Kind::kReal) {
      if (const auto number = numbers_.Real(text)) {
        std::get<std::vector<double>>(values)[node] = *number;
        return;
      }
    } else if (column.kind == InputColumn::Kind::kWhole) {
      whole = ParseWholeNumber(numbers_.Plain(text));
      if (whole < column.least || whole > column.most) whole.reset();
    } else {
      whole = tables::FindNode(labels_, text);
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
        place.Fail(what + " is missing");
    }
    place.Fail(what + " must be " +
               (column.kind == InputColumn::Kind::kReal ? "a finite number"
                : column.kind == InputColumn::Kind::kWhole
                    ? absl::StrCat("a whole number from ", column.least, " to ",
                                   column.most)
                    : "a node's label") +
               ", not " + Quoted(text));
  }

  const Labels& labels_;
  std::span<const InputColumn> columns_;
  uint64_t rows_ = 0;
  std::vector<uint64_t> lines_;  // Of each node's row, or 0.
  NumberReader numbers_;
  NodeTable table_;
};

}  // namespace

absl::StatusOr<NodeTable> ParseNodeTable(const std::string& path,
                                         std::string_view text,
                                         const Labels& labels,
                                         std::span<const InputColumn> columns) {
  return Guarded([&]() -> absl::StatusOr<NodeTable> {
    const std::string file = path == "-" ? "standard input" : Quoted(path);
    size_t longest = 0;
    for (std::string_view rest = text; !rest.empty();)
      longest = std::max(longest, TakeLine(rest).size());
    // Never touched. It counts against the memory limit the text, its copy, and
    // the copies of a row that are made while it is split.
    const Buffer<char> reserved(2 * text.size() + 3 * longest);
    TextInput input(MemorySource(file, std::string(text)));
    return NodeTableReader(labels, columns).Read(input);
  });
}

absl::StatusOr<NodeTable> ReadNodeTable(const std::string& path,
                                        const Labels& labels,
                                        std::span<const InputColumn> columns) {
  return Guarded(
      [&] { return ParseNodeTable(path, ReadText(path), labels, columns); });
}

absl::StatusOr<NodeSet> ReadNodeSet(const std::string& path,
                                    const Labels& labels) {
  return Guarded([&]() -> absl::StatusOr<NodeSet> {
    TextInput input(OpenText(OpenSource(path)));
    NodeSet set(labels.size());
    tables::NodeRows(input, labels, {})
        .ForEach([&](const FileLine& /*place*/, NodeIndex node) {
          set.Insert(node);
        });
    return set;
  });
}

}  // namespace lockstep
