// An edge list has no keyword, so its rows must look like edges. What other
// rows are taken for, here or by the format in question:
//
//  - Each starts with another node, and they differ in length or mirror each
//    other: an adjacency list. Read, or a warning if few rows show it. Refused
//    if the second cell has several nodes.
//  - A square of numbers that is symmetric, has a zero diagonal, or is mostly
//    zeros or all 0 and 1: a matrix. Read.
//  - A rectangle of 0 and 1: a matrix of two kinds of node. Refused without
//    --format matrix --bipartite.
//  - Two rows of many integers: an edge index. Read if there are nine or more
//    columns, or the rows are named as ends, or five or more columns give each
//    edge both ways; else a warning from four columns on.
//  - Both ends in one cell, as "a (binds) b": Cytoscape's table. Refused.
//  - Labels shared between columns 1 and 3, or 2 and 3, but not 1 and 2:
//    triples or numbered edges. Refused with the --columns to give; a warning
//    for numbers.
//  - Each starts with another id, under a header such as "id,label" or before
//    coordinates: a table of nodes. Refused; a warning on weaker signs.
//  - Labels after the second, or words that recur in fixed pairs: labels with
//    blanks. A warning; refused before NetworkX's "{}".
//  - An adjacency list by NetworkX without a row for each node: labels with
//    blanks. A warning.
//
// --columns and --format edgelist settle the matter. So does a header that
// names the ends, unless its cells hold lists, or two other columns look more
// like ends: "person,friend,from,to" above years is read by From and To, with a
// warning.
#include <algorithm>
#include <array>
#include <set>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/spelling.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/tables/column_names.h>
#include <lockstep/engine/io/tables/doubts.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::tables {
namespace {

using Verdict = Doubt::Verdict;
using Finding = std::optional<Doubt>;

// The rows below the heading, seen from the two columns that would be read.
struct EdgeSample {
  EdgeSample(const Table& whole, const Heading& found)
      : table(whole),
        heading(found),
        rows(table.From(heading.top)),
        width(table.Width(heading.top)),
        next(heading.columns[1] + 1),
        first(table.Facts(heading.top, heading.columns[0])),
        second(table.Facts(heading.top, heading.columns[1])),
        third(table.Facts(heading.top, next)),
        ends_meet(first.SharedWith(second) > 0) {}

  template <class Test>
  size_t Count(const Test& test) const {
    return std::ranges::count_if(
        rows, [&](const Table::Row& row) { return test(row.cells); });
  }
  template <class Test>
  bool Most(const Test& test) const {
    return 2 * Count(test) > rows.size();
  }
  bool IsEnd(std::string_view label) const {
    return first.values.contains(label) || second.values.contains(label);
  }
  // Whether every row starts with a label of its own.
  bool IsKeyed() const { return first.values.size() == rows.size(); }
  std::string Example() const {
    std::string row(rows[rows.size() / 2].text);
    std::ranges::replace(row, '\t', ' ');
    return Quoted(row);
  }
  std::string AsItIs() const {
    return ColumnsOption(heading.columns) + " reads it as an edge list";
  }
  // The first two columns that are no weights, if they are not the two that
  // would be read. An index column is the last resort.
  std::optional<Columns> OtherEnds() const {
    std::vector<size_t> found;
    for (size_t column = 0; column < heading.names.size() && found.size() < 3;
         ++column) {
      if (!heading.IsAmount(column) &&
          table.Facts(heading.top, column).fractions == 0) {
        found.push_back(column);
      }
    }
    if (found.size() == 3 && IsIndexName(heading.Name(found[0])))
      found.erase(found.begin());
    if (found.size() < 2) return std::nullopt;
    const Columns columns = {found[0], found[1]};
    return columns == heading.columns ? std::nullopt : std::optional(columns);
  }

  const Table& table;
  const Heading& heading;
  std::span<const Table::Row> rows;
  size_t width;  // 0 if the rows differ.
  size_t next;   // The column after the two.
  ColumnFacts first;
  ColumnFacts second;
  ColumnFacts third;
  bool ends_meet;  // Whether some label is in both columns.
};

Finding CountsAbove(const EdgeSample& seen) {
  const Cells& top = seen.rows[0].cells;
  if (top.size() != 1 || !IsInteger(top[0]) ||
      !seen.Most([](const Cells& row) { return row.size() > 1; })) {
    return std::nullopt;
  }
  return Doubt{
      Verdict::kRefuse,
      absl::StrCat(
          "has a lone number in line ", seen.rows[0].last_line,
          ", which may count its nodes or edges; put # before each count")};
}

Finding OtherSeparator(const EdgeSample& seen) {
  const bool arrows = seen.Most([](const Cells& row) {
    return row.size() > 2 &&
           (IsArrow(row[1]) || (row[2].size() > 1 && IsArrow(row[2])));
  });
  if (arrows && !seen.ends_meet) {
    return Doubt{Verdict::kRefuse,
                 "has an arrow for a separator, as in " + seen.Example() +
                     "; " + Spell("columns") + " picks two of the words, or " +
                     Spell("format", "adjlist") +
                     " "
                     "reads lists of neighbours"};
  }
  const bool wrapped = seen.Most([](const Cells& row) {
    const size_t kind = row.empty() || row[0].empty()
                            ? std::string_view::npos
                            : std::string_view("([{").find(row[0][0]);
    return kind != std::string_view::npos &&
           (row.size() == 1 || row[0].find(")]}"[kind]) == std::string::npos);
  });
  if (wrapped) {
    return Doubt{Verdict::kRefuse,
                 "has brackets around its separators, as in " + seen.Example() +
                     "; remove them, or put each label in double quotes"};
  }
  if (seen.second.filled == 0 && seen.width == 1 && seen.rows.size() > 1) {
    return Doubt{Verdict::kRefuse,
                 "has one label a row, as in " + seen.Example() +
                     ": it is a list of nodes, or its separator is not a "
                     "blank, tab, comma, semicolon or bar"};
  }
  return std::nullopt;
}

Finding HalfOfHeader(const EdgeSample& seen) {
  const Cells& top = seen.table[0].cells;
  if (seen.table.separator() == kBlanks ||
      std::ranges::count(top, "Source") + std::ranges::count(top, "Target") ==
          0) {
    return std::nullopt;
  }
  return Doubt{Verdict::kRefuse,
               "has only one of the columns Source and Target; name two with " +
                   Spell("columns")};
}

Finding SecondTable(const EdgeSample& seen) {
  for (const Table::Row& row : seen.rows.subspan(1)) {
    // The nodes' ids come first, and a header stands out from them.
    if (row.cells.empty() || !IsAmong(LowerCase(row.cells[0]), "source from") ||
        !FindUsualNames(row.cells)) {
      continue;
    }
    const size_t uses = seen.Count([&](const Cells& cells) {
      return std::ranges::find_first_of(cells, std::span(row.cells).first(2)) !=
             cells.end();
    });
    if (uses > 1) continue;
    return Doubt{Verdict::kRefuse,
                 absl::StrCat("has a second section, under the header in line ",
                              row.last_line, "; keep only the table of edges")};
  }
  return std::nullopt;
}

// Cytoscape names an edge "a (binds) b", beside a cell "binds".
Finding EndsInOneCell(const EdgeSample& seen) {
  const bool joined = seen.Most([](const Cells& row) {
    return std::ranges::any_of(row, [&](std::string_view cell) {
      const size_t open = cell.find(" (");
      const size_t close = cell.find(") ", open);
      return close != std::string_view::npos &&
             std::ranges::count(row, cell.substr(open + 2, close - open - 2)) >
                 0;
    });
  });
  if (!joined || seen.ends_meet) return std::nullopt;
  return Doubt{Verdict::kRefuse,
               "seems to be Cytoscape's table of edges, with both ends in one "
               "cell; export the network as SIF or GraphML"};
}

// A header that only counts many columns above two rows names no ends.
Finding Sideways(const EdgeSample& seen) {
  const Cells& names = seen.heading.names;
  if (seen.rows.size() != 2 || !IsNumbering(names)) return std::nullopt;
  const size_t count = names.size() - (IsIndexName(names[0]) ? 1 : 0);
  if (count < 4) return std::nullopt;
  return Doubt{count > 16 ? Verdict::kRefuse : Verdict::kWarn,
               "looks like an edge index, with a row of sources above a row of "
               "targets; " +
                   Spell("format", "edge-index") +
                   " reads one of numbers, and " + seen.AsItIs()};
}

Finding Rectangle(const EdgeSample& seen) {
  const auto is_bit = [](const std::string& cell) {
    return ParseWholeNumber(cell).value_or(2) < 2;
  };
  const size_t from =
      seen.IsKeyed() && seen.width > 3 ? seen.heading.columns[1] : 0;
  const auto all = [&](const auto& test) {
    // The first of many rows may be a header of numbers.
    return std::ranges::all_of(seen.rows.subspan(seen.rows.size() > 4 ? 1 : 0),
                               [&](const Table::Row& row) {
                                 return std::ranges::all_of(
                                     std::span(row.cells).subspan(from), test);
                               });
  };
  if (seen.width < 3 || !all(IsDecimal)) return std::nullopt;
  const bool bits = seen.rows.size() > 2 && all(is_bit);
  const bool wide =
      seen.heading.names.empty() && seen.width >= seen.rows.size() &&
      (seen.width > 4 ||
       (seen.width == 4 && seen.rows.size() == 2 && all(IsInteger)));
  if (!bits && !wide) return std::nullopt;
  return Doubt{
      bits || seen.width > 16 ? Verdict::kRefuse : Verdict::kWarn,
      absl::StrCat("looks like a matrix or a table of nodes, with ", seen.width,
                   " columns; ",
                   bits || seen.rows.size() != 2
                       ? Spell("format", "matrix") + " reads a matrix, with " +
                             Spell("bipartite") +
                             " if its rows "
                             "and columns are different nodes"
                       : Spell("format", "edge-index") +
                             " reads a row of sources and one of targets",
                   ", and ", seen.AsItIs())};
}

// A matrix with a stray row or column would be two nodes and one edge.
Finding TwoLabels(const EdgeSample& seen) {
  const size_t rows = seen.rows.size();
  const auto [a, b] = seen.heading.columns;
  const size_t bits = seen.Count([a = a, b = b](const Cells& row) {
    return row.size() > b + 1 && ParseWholeNumber(row[a]).value_or(2) < 2 &&
           ParseWholeNumber(row[b]).value_or(2) < 2;
  });
  if (rows < 5 || bits + 1 < rows) return std::nullopt;
  return Doubt{
      Verdict::kWarnIfSparse,
      "has only 0 and 1 for labels, so it may be a matrix; " + seen.AsItIs()};
}

Finding LabelsWithBlanks(const EdgeSample& seen) {
  // NetworkX ends each row with the edge's attributes.
  const auto attributes = [](const Cells& row) -> size_t {
    return std::ranges::find_if(
               row, [](auto& cell) { return cell.starts_with('{'); }) -
           row.begin();
  };
  const bool pushed_right =
      seen.table.separator() == kBlanks &&
      !seen.table.IsNumeric(seen.heading.top, {0, 1}) &&
      seen.Count([&](const Cells& row) {
        return attributes(row) < row.size();
      }) == seen.rows.size() &&
      seen.Count([&](const Cells& row) {
        return attributes(row) > 3 ||
               (attributes(row) == 3 && !IsDecimal(row[2]));
      }) > 0;
  const bool pairs_of_words =
      seen.table.separator() == kBlanks && seen.width >= 4 && !seen.ends_meet &&
      seen.first.IsWords() && seen.first.SharedWith(seen.third) > 0 &&
      seen.second.SharedWith(
          seen.table.Facts(seen.heading.top, seen.next + 1)) > 0;
  if (!pushed_right && !pairs_of_words) return std::nullopt;
  return Doubt{
      Verdict::kRefuse,
      "seems to have blanks inside its labels; put them in double quotes, or "
      "separate them by tabs; " +
          seen.AsItIs()};
}

// Whether the words of two columns come in fixed pairs that recur, as given
// names and surnames do.
bool GoTogether(const EdgeSample& seen, size_t column) {
  const ColumnFacts a = seen.table.Facts(seen.heading.top, column);
  const ColumnFacts b = seen.table.Facts(seen.heading.top, column + 1);
  if (!a.IsWords() || b.fractions > 0 || a.SharedWith(b) > 0) return false;
  std::set<std::pair<std::string_view, std::string_view>> pairs;
  for (const Table::Row& row : seen.rows) {
    if (row.cells.size() < 3) return false;
    pairs.emplace(row.cells[column], row.cells[column + 1]);
  }
  return pairs.size() >= 4 && 3 * pairs.size() <= 2 * seen.rows.size() &&
         (column == 0 || b.IsWords()) &&
         2 * pairs.size() <= 3 * std::min(a.values.size(), b.values.size());
}

Finding NamesOfTwoWords(const EdgeSample& seen) {
  if (seen.table.separator() != kBlanks || !seen.heading.names.empty() ||
      seen.ends_meet || !(GoTogether(seen, 0) || GoTogether(seen, 1))) {
    return std::nullopt;
  }
  return Doubt{Verdict::kWarn,
               "may have blanks inside its labels, as in " + seen.Example() +
                   "; put them in double quotes, or separate them by tabs; " +
                   seen.AsItIs()};
}

Finding Triples(const EdgeSample& seen) {
  if (seen.ends_meet || seen.third.filled == 0 || seen.third.fractions > 0 ||
      seen.second.SharedWith(seen.third) > 0 || seen.rows.size() < 2 ||
      seen.second.values.size() > seen.third.values.size()) {
    return std::nullopt;
  }
  const bool meets = seen.first.SharedWith(seen.third) > 0;
  const bool few_relations =
      2 * seen.second.values.size() <= seen.third.values.size() &&
      seen.second.IsWords();
  const bool sure = meets && seen.third.whole_numbers == 0;
  if (!sure &&
      !(few_relations && (meets || (seen.third.IsWords() && !seen.IsKeyed()))))
    return std::nullopt;
  return Doubt{sure ? Verdict::kRefuse : Verdict::kWarn,
               "looks like triples with a relation in the middle, as in " +
                   seen.Example() + "; " +
                   ColumnsOption({seen.heading.columns[0], seen.next}) +
                   " reads their ends, and " + seen.AsItIs()};
}

Finding NumberedRows(const EdgeSample& seen) {
  const size_t shared = seen.second.SharedWith(seen.third);
  const bool words = !seen.ends_meet && seen.second.IsWords() && shared > 0;
  const bool numbers = seen.first.counts && seen.rows.size() >= 8 &&
                       !seen.second.IsDistinct() && seen.second.IsWhole() &&
                       seen.third.IsWhole() && shared >= 3 &&
                       3 * shared >= std::max(seen.second.values.size(),
                                              seen.third.values.size());
  if (!words && !numbers) return std::nullopt;
  return Doubt{
      words && seen.IsKeyed() ? Verdict::kRefuse : Verdict::kWarn,
      "seems to have its edges after a first column of something else, as in " +
          seen.Example() + "; " +
          ColumnsOption({seen.heading.columns[1], seen.next}) +
          " reads those, and " + seen.AsItIs()};
}

Finding ListsInCells(const EdgeSample& seen) {
  const size_t column = seen.heading.columns[1];
  if (!seen.IsKeyed()) return std::nullopt;
  // Under a header that names the ends, a label may be of any form.
  const bool named = seen.heading.settled;
  const bool bracketed = !named && seen.Most([&](const Cells& row) {
    return row.size() > column && row[column].starts_with('[') &&
           !row[seen.heading.columns[0]].starts_with('[');
  });
  const size_t lists = seen.Count([&](const Cells& row) {
    if (row.size() <= column || seen.first.values.contains(row[column]))
      return false;
    std::string cell = row[column];
    const bool phrase = named && !seen.first.IsWhole() &&
                        cell.find_first_of(",;|") == std::string::npos;
    std::ranges::replace_if(
        cell,
        [](char c) {
          return std::string_view("|[]'").find(c) != std::string_view::npos;
        },
        ' ');
    size_t words = 0;
    size_t known = 0;
    size_t numbers = 0;
    for (std::string_view rest = cell; !rest.empty(); ++words) {
      const std::string_view word = TakeWord(rest);
      known += seen.first.values.contains(word) ? 1 : 0;
      numbers += IsInteger(word) ? 1 : 0;
    }
    return (known > 1 && 2 * known > words && !phrase) ||
           (seen.first.IsWhole() && words > 2 && numbers == words);
  });
  // Many nodes may have one neighbour or none.
  if (!bracketed && 4 * lists <= seen.rows.size()) return std::nullopt;
  return Doubt{Verdict::kRefuse,
               "seems to be an adjacency list with each node's neighbours in "
               "one cell, as in " +
                   seen.Example() + "; write its rows as 'node: neighbours'; " +
                   seen.AsItIs()};
}

std::optional<Verdict> VerdictOnNodeTable(const EdgeSample& seen) {
  const size_t rows = seen.rows.size();
  const size_t kinds = seen.second.values.size();
  // Coordinates or measurements.
  if (2 * seen.second.fractions > rows && !seen.ends_meet) {
    if (seen.first.fractions == 0) return Verdict::kRefuse;
    if (rows >= 5 && seen.IsKeyed() && seen.second.IsDistinct())
      return Verdict::kWarnIfSparse;
  }
  if (!seen.IsKeyed()) return std::nullopt;
  if (!seen.heading.names.empty()) {
    const std::string_view name = seen.heading.Name(seen.heading.columns[1]);
    const bool key = IsKeyName(seen.heading.Name(seen.heading.columns[0]));
    // A column named "target" is a class if it has few values.
    if (IsAttributeName(name) &&
        (!IsRoleName(name) || 2 * kinds <= rows || !seen.ends_meet))
      return key ? Verdict::kRefuse : Verdict::kWarnIfSparse;
    if (IsRoleName(name)) return std::nullopt;
    if (key && !seen.ends_meet && rows > 2) return Verdict::kWarnIfSparse;
  }
  if (rows >= 3 && seen.first.IsWhole() && seen.second.IsWords())
    return Verdict::kWarnIfSparse;
  // Nodes and their classes. In a tree, a parent comes before its children.
  const auto number = [](std::string_view cell) {
    return ParseWholeNumber(cell).value_or(0);
  };
  const auto [a, b] = seen.heading.columns;
  const bool classes =
      seen.first.counts && rows >= 8 && kinds > 1 && seen.second.IsWhole() &&
      std::ranges::all_of(
          seen.second.values,
          [&](auto value) { return 3 * number(value) <= rows; }) &&
      seen.Count([&, a = a, b = b](const Cells& row) {
        return row.size() > b && number(row[b]) >= number(row[a]);
      }) > 0;
  return classes ? std::optional(Verdict::kWarnIfSparse) : std::nullopt;
}

Finding NodeTable(const EdgeSample& seen) {
  const auto verdict = VerdictOnNodeTable(seen);
  if (!verdict) return std::nullopt;
  const auto others = seen.OtherEnds();
  // What was taken for an index may be the edges' first ends.
  const bool index = others && (*others)[0] < seen.heading.columns[0];
  return Doubt{*verdict,
               "looks like a table of nodes, not of edges, as in " +
                   seen.Example() + "; " +
                   ColumnsOption(index ? *others : seen.heading.columns) +
                   " reads it as an edge list"};
}

Finding AmountAsEnd(const EdgeSample& seen) {
  for (const size_t column : seen.heading.columns) {
    if (!seen.heading.IsAmount(column)) continue;
    const auto others = seen.OtherEnds();
    return Doubt{
        Verdict::kWarn,
        "was read with its column " + Quoted(seen.heading.Name(column)) +
            " as an end of the edges; " +
            (others ? ColumnsOption(*others) + " reads two others"
                    : Spell("columns") + " says which columns hold the ends")};
  }
  return std::nullopt;
}

// Further cells that are labels, and no weights.
Finding LongerRows(const EdgeSample& seen) {
  if (!seen.heading.names.empty() && seen.width != 0) return std::nullopt;
  const bool numeric =
      seen.first.IsWhole() && seen.second.whole_numbers == seen.second.filled;
  std::set<size_t> widths;
  size_t further = 0;
  size_t labels = 0;
  WordSet others;
  for (const Table::Row& row : seen.rows) {
    const auto cells =
        std::span(row.cells).subspan(std::min(seen.next, row.cells.size()));
    if (numeric && !std::ranges::all_of(cells, IsInteger)) return std::nullopt;
    widths.insert(row.cells.size());
    for (const std::string& cell : cells) {
      if (cell.starts_with('{')) break;
      if (!numeric && IsDecimal(cell)) continue;
      others.insert(cell);
      ++further;
      const bool own = cell == row.cells[0] || cell == row.cells[1];
      labels += seen.IsEnd(cell) && !own ? 1 : 0;
    }
  }
  if (further == 0 || seen.rows.size() < (numeric ? 3 : 2)) return std::nullopt;
  // A third cell is a weight or a remark, unless it may be part of a label, or
  // is a word in a row that may be a list.
  if (*widths.rbegin() <= seen.next + 1 &&
      (numeric || (seen.table.separator() != kBlanks && !seen.IsKeyed()))) {
    return std::nullopt;
  }
  const bool unnamed = seen.heading.names.empty();
  // Kinds of edge are few, but the last words of names are many.
  const bool names = unnamed && seen.table.separator() == kBlanks &&
                     seen.width == 0 && others.size() > 20 &&
                     4 * others.size() > further;
  const bool doubtful =
      !numeric ? names || (4 * labels >= further && (unnamed || seen.IsKeyed()))
      : seen.width == 0 ? (unnamed && widths.size() > 3) ||
                              (seen.IsKeyed() && 2 * labels > further)
                        : seen.width > 3 && seen.IsKeyed() && labels == further;
  if (!doubtful) return std::nullopt;
  return Doubt{
      Verdict::kWarn,
      absl::StrCat(
          "has more than two labels in a row, so it may be an adjacency list",
          numeric ? " or a hypergraph" : " or have blanks inside its labels",
          "; " + Spell("format", "adjlist") + " reads every label, and ",
          seen.AsItIs())};
}

// The more specific come first.
constexpr std::array kSigns = {
    CountsAbove,      OtherSeparator, HalfOfHeader, SecondTable,
    EndsInOneCell,    Sideways,       Rectangle,    TwoLabels,
    LabelsWithBlanks, Triples,        NumberedRows, ListsInCells,
    NodeTable,        AmountAsEnd,    LongerRows,   NamesOfTwoWords};
// Those that hold even under a header that names the ends.
constexpr std::array kSignsDespiteNames = {Sideways, ListsInCells};

// Whether the first row is unlike those below, in a table of blanks.
bool StandsOut(const Table& table) {
  const Cells& top = table[0].cells;
  if (top.size() < table.Width(1)) return true;
  for (size_t column = 2; column < top.size(); ++column) {
    const ColumnFacts below = table.Facts(1, column);
    if (!IsDecimal(top[column]) && !IsMissingValue(top[column]) &&
        below.whole_numbers + below.fractions + 1 == table.size()) {
      return true;
    }
  }
  const auto has_letter = [](const Table::Row& row) {
    return row.cells.size() > 1 &&
           (row.cells[0].size() == 1 || row.cells[1].size() == 1);
  };
  return has_letter(table[0]) && !FindNamePairs(top).empty() &&
         std::ranges::none_of(table.From(1), has_letter);
}

}  // namespace

std::optional<Doubt> DoubtColumns(const Table& table, const Heading& heading,
                                  const std::string& file) {
  Finding weightiest;
  if (heading.rivals) {
    weightiest = {Verdict::kWarn, "has a header that suggests " +
                                      ColumnsOption(*heading.rivals) +
                                      ", but was read by " +
                                      ColumnsOption(heading.columns)};
  }
  const EdgeSample seen(table, heading);
  using Signs = std::span<const decltype(kSigns)::value_type>;
  const Signs signs = heading.by_user || seen.rows.empty() ? Signs()
                      : heading.settled ? Signs(kSignsDespiteNames)
                                        : Signs(kSigns);
  for (const auto sign : signs) {
    Finding finding = sign(seen);
    if (finding && (!weightiest || finding->verdict < weightiest->verdict))
      weightiest = std::move(finding);
  }
  if (weightiest) weightiest->text = file + " " + weightiest->text;
  return weightiest;
}

std::string DoubtFirstRow(const Table& table, const Heading& heading,
                          const std::string& file) {
  const Columns columns = heading.columns;
  if (heading.top > 0 || !heading.names.empty() || table.size() < 3 ||
      table.IsNumeric(0, columns)) {
    return "";
  }
  const std::string start =
      "the first row of " + file + " was read as an edge; if it is a ";
  const bool recurs = table.HasLabel(1, columns, table.Cell(0, columns[0])) ||
                      table.HasLabel(1, columns, table.Cell(0, columns[1]));
  if (table.separator() == kBlanks) {
    const size_t width = table.Width(1);
    if (width != 0 && table[0].cells.size() > width)
      return start + "title, put # before it";
    return !recurs && !heading.by_user && StandsOut(table)
               ? start + "header, put # before it"
               : "";
  }
  return recurs ? ""
                : start + "header, name its columns with " + Spell("columns");
}

std::string DoubtOneKind(const Table& table, const Heading& heading,
                         const std::string& file) {
  const auto [a, b] = heading.columns;
  const bool ratings =
      table.separator() == kTwoColons && table.Width(heading.top) > 2;
  if (!ratings && !NameDifferentKinds(heading.Name(a), heading.Name(b)))
    return "";
  if (!table.IsNumeric(heading.top, heading.columns)) return "";
  if (table.complete() &&
      table.Facts(heading.top, a).SharedWith(table.Facts(heading.top, b)) ==
          0) {
    return "";
  }
  return "a number in both columns of " + file +
         " was read as one node; if they are different things, such as users "
         "and items, give " +
         Spell("bipartite");
}

bool IsArrow(std::string_view cell) {
  return IsAmong(cell,
                 "- -- --- -> --> <- <-- <-> <--> => <=> > : :: = → ↔ – —");
}

}  // namespace lockstep::tables
