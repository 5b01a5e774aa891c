#include <algorithm>
#include <utility>

#include <absl/strings/ascii.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/tables/doubts.h>
#include <lockstep/engine/io/tables/edge_layout.h>
#include <lockstep/engine/io/tables/sample.h>
#include <lockstep/engine/io/text/lines.h>
#include <lockstep/engine/io/text/numbers.h>

namespace lockstep::tables {
namespace {

// SNAP's "# Nodes: 7 Edges: 9", and KONECT's "% bip ..." above "% 9 7 7".
void ReadComments(const Sample& sample, EdgeLayout& layout) {
  for (const std::string_view line : sample.lines) {
    if (line.empty()) continue;
    if (!IsIgnored(line)) return;
    const std::string lower =
        absl::AsciiStrToLower(std::string(line.substr(1)));
    std::string_view rest = lower;
    const std::string_view first = TakeWord(rest);
    if (line[0] == '%' &&
        (first == "sym" || first == "asym" || first == "bip")) {
      layout.format = "konect";
      layout.bipartite = first == "bip";
    } else if (layout.format == "konect" && layout.declared_rows == 0) {
      layout.declared_rows = ParseWholeNumber(first).value_or(0);
    } else if (first == "nodes:" && ParseWholeNumber(TakeWord(rest)) &&
               TakeWord(rest) == "edges:") {
      layout.format = "snap";
      layout.declared_rows = ParseWholeNumber(TakeWord(rest)).value_or(0);
    }
  }
}

// Whether every row is like "a -> b", with at most a number after it.
bool HasArrows(const Table& table, size_t top) {
  return top < table.size() && table.separator() == kBlanks &&
         std::ranges::all_of(table.From(top), [](const Table::Row& row) {
           const Cells& cells = row.cells;
           return cells.size() >= 3 && IsArrow(cells[1]) &&
                  !cells[2].ends_with(';') &&
                  (cells.size() == 3 ||
                   (cells.size() == 4 && IsDecimal(cells[3]) &&
                    !(IsInteger(cells[2]) && IsInteger(cells[3]))));
         });
}

// The header's name for a column if --columns would find it by that, or else
// nothing.
std::string UsableName(const Heading& heading, size_t column) {
  const std::string_view name = heading.Name(column);
  const bool usable = !IsDecimal(name) && name == Printable(name) &&
                      name.find_first_of(",\"") == std::string_view::npos &&
                      std::ranges::count(heading.names, name) == 1;
  return std::string(usable ? name : "");
}

// What to give --columns for this reading, with `filter`.
std::string ColumnNames(const Heading& heading, const RowFilter& filter) {
  const std::string a = UsableName(heading, heading.columns[0]);
  const std::string b = UsableName(heading, heading.columns[1]);
  std::string text =
      a.empty() || b.empty() ? ColumnNumbers(heading.columns) : a + "," + b;
  if (filter.condition) {
    const std::string name = UsableName(heading, *filter.condition);
    text +=
        ",if=" + (name.empty() ? std::to_string(*filter.condition + 1) : name);
  }
  return filter.skip_empty ? text + ",skip-empty" : text;
}

// Of the first columns that say yes or no in every row, the one that most often
// says no. The rows' numbers start with a 0 too, but never repeat.
std::optional<size_t> FindZeros(const Table& table, const Heading& heading) {
  constexpr size_t kMostColumns = 16;
  std::optional<size_t> best;
  size_t most = 0;
  for (size_t column = 0; column < kMostColumns; ++column) {
    if (column == heading.columns[0] || column == heading.columns[1]) continue;
    size_t zeros = 0;
    size_t row = heading.top;
    for (; row < table.size(); ++row) {
      const auto truth = TruthOf(table.Cell(row, column));
      if (!truth) break;
      zeros += *truth ? 0 : 1;
    }
    if (row < table.size() || zeros <= most) continue;
    if (const ColumnFacts facts = table.Facts(heading.top, column);
        facts.filled > 0 && !facts.counts) {
      best = column;
      most = zeros;
    }
  }
  return best;
}

void WeighDoubts(const Table& table, const Heading& heading,
                 const LoadOptions& options, const std::string& file,
                 EdgeLayout& layout) {
  // SNAP and KONECT say in a comment that they list edges.
  auto doubt =
      layout.format.empty() ? DoubtColumns(table, heading, file) : std::nullopt;
  if (doubt && doubt->verdict == Doubt::Verdict::kRefuse)
    FailInput(doubt->text);
  if (doubt && doubt->verdict == Doubt::Verdict::kWarn) {
    layout.warnings.push_back(std::move(doubt->text));
  } else if (doubt && !layout.bipartite) {
    layout.warning_if_sparse = std::move(doubt->text);
  }
  const bool one_kind = !layout.bipartite && options.columns.empty();
  for (const std::string& warning :
       {DoubtEnds(table, heading, file), DoubtFirstRow(table, heading, file),
        one_kind ? DoubtOneKind(table, heading, file) : ""}) {
    if (!warning.empty()) layout.warnings.push_back(warning);
  }
}

void DescribeHeader(const Table& table, const Heading& heading,
                    EdgeLayout& layout) {
  const auto [a, b] = heading.columns;
  layout.hash_rows = layout.header_lines > 0 && !layout.numeric &&
                     table.separator() != kBlanks;
  const auto is_label = [&](size_t column) {
    const std::string_view name = heading.Name(column);
    return !name.empty() && !IsDecimal(name) &&
           table.HasLabel(heading.top, heading.columns, name);
  };
  if (heading.top > 0 && !is_label(a) && !is_label(b))
    layout.header = table[heading.top - 1].text;
  for (size_t column = 0; column < heading.names.size(); ++column) {
    if (IsKeyword(heading.Name(column), "_id") &&
        IsKeyword(heading.Name(a), "_start"))
      layout.node_column = column;
  }
  if (heading.top > 0 || !layout.numeric || table.size() == 0) return;

  const Cells& first = table[0].cells;
  if (first.size() == 2) {
    layout.possible_counts = {ParseWholeNumber(first[0]).value_or(0),
                              ParseWholeNumber(first[1]).value_or(0)};
  }
  layout.possible_numbering = !layout.literal && first.size() > 1;
  for (size_t i = 0; i < first.size(); ++i)
    layout.possible_numbering &= first[i] == std::to_string(i);
}

// Whether the labels are pairs of capitals, as the codes of countries are.
bool HasCodes(const Table& table, const Heading& heading) {
  return std::ranges::all_of(
      table.From(heading.top), [&](const Table::Row& row) {
        const size_t column = heading.columns[0];
        return !row.text.starts_with('"') && column < row.cells.size() &&
               row.cells[column].size() == 2 &&
               std::ranges::all_of(row.cells[column], absl::ascii_isupper);
      });
}

}  // namespace

EdgeLayout FindEdgeLayout(const TextInput& input, const LoadOptions& options) {
  EdgeLayout layout = {.bipartite = options.bipartite};
  const bool headless = input.head().starts_with(kNoHeaderComment);
  if (headless && options.columns.empty() && options.weights.empty()) {
    layout.format = "edgelist";
    layout.literal = layout.chosen = true;
    return layout;
  }
  const Sample sample(input, options.format);
  const Table& table = sample.table;
  ReadComments(sample, layout);
  const bool declared_bipartite = layout.bipartite && !options.bipartite;
  layout.bipartite |= options.bipartite;
  layout.literal =
      (headless || options.format == "edgelist") && options.columns.empty();

  Heading heading;
  if (!layout.literal) {
    heading = FindHeading(table, options.columns, input.name());
    if (!heading.settled && HasArrows(table, heading.top))
      heading = {.top = heading.top, .columns = {0, 2}, .settled = true};
    WeighDoubts(table, heading, options, input.name(), layout);
  }
  if (!options.weights.empty())
    layout.weights =
        FindWeightColumn(table, heading, options.weights, input.name());
  const size_t top = heading.top;
  layout.separator = table.separator();
  layout.row_separators = table.row_separators();
  layout.columns = heading.columns;
  layout.filter = heading.filter;
  layout.column_names = ColumnNames(heading, heading.filter);
  if (const auto zeros = FindZeros(table, heading);
      zeros && !heading.filter.condition)
    layout.without_zeros =
        ColumnNames(heading, {zeros, heading.filter.skip_empty});
  layout.named_ends = heading.settled;
  layout.chosen = heading.by_user || layout.literal || !layout.format.empty();
  // Rows of two or three cells are more likely edges, some with a weight.
  layout.lists = top == 0 && table.Facts(0, 0).values.size() == table.size() &&
                 table.Width(0) == 0 &&
                 std::ranges::any_of(table.From(0), [](const Table::Row& row) {
                   return row.cells.size() > 3;
                 });
  layout.width =
      top < table.size() ? table[top].cells.size() : heading.names.size();
  layout.header_lines = table.LinesAbove(top);
  layout.numeric = top < table.size() && table.IsNumeric(top, layout.columns);
  layout.codes = HasCodes(table, heading);
  DescribeHeader(table, heading, layout);
  layout.possible_numbering &= options.columns.empty();

  const bool plain = layout.numeric && top == 0;
  if (input.source().is_sheet()) {
    layout.format = "xlsx";
  } else if (layout.format.empty()) {
    layout.format = layout.separator == '\t'      ? plain ? "edgelist" : "tsv"
                    : layout.separator == kBlanks ? "edgelist"
                                                  : "csv";
  }
  // Plain numbers may be set apart by tabs in one row and spaces in the next.
  // An empty cell would then let another take the place of a weight.
  const bool spans_lines = std::ranges::any_of(
      table.From(0),
      [](const Table::Row& row) { return CountLines(row.text) > 1; });
  if (layout.separator == '\t' && plain && !spans_lines && !layout.weights &&
      options.columns.empty() &&
      (!heading.settled || layout.columns == Columns{0, 1})) {
    layout.separator = kBlanks;
    layout.row_separators.clear();
    layout.columns = {0, 1};
  }
  if (declared_bipartite) {
    layout.warnings.push_back(
        input.name() +
        " is bipartite, so its nodes are labelled left:ID and right:ID");
  }
  return layout;
}

}  // namespace lockstep::tables
