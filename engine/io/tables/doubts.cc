// An edge list has no keyword, so its rows must look like edges. Each rule here
// knows one other kind of table by its first rows. It refuses the file where
// the rows can hardly be edges, and warns where they can. A table that no rule
// knows is still caught if its ends were a guess (DoubtEnds), or if its graph
// is implausible (plausibility.cc), so a new kind seldom needs a rule.
//
// Advice must never lead to a wrong graph. A rule names an option only where
// the rows bear it out, or together with the condition under which it is right.
//
// --columns and --format edgelist settle the matter. A header that names the
// ends settles all but the rules of kSignsDespiteNames.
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
#include <lockstep/engine/io/text/numbers.h>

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
    return "if it is an edge list after all, give " +
           ColumnsOption(heading.columns);
  }
  // The columns that could hold ends, since they hold no weights. One without a
  // name, which mostly numbers the rows, is the last resort.
  std::vector<size_t> PossibleEnds() const {
    std::vector<size_t> found;
    for (size_t column = 0; column < heading.names.size() && found.size() < 8;
         ++column) {
      const ColumnFacts facts = table.Facts(heading.top, column);
      const bool fractions = std::ranges::any_of(facts.values, [](auto cell) {
        return IsDecimal(WithPoint(cell)) && !IsWholeNumber(cell);
      });
      if (facts.filled > 0 && !fractions && !heading.IsAmount(column))
        found.push_back(column);
    }
    while (found.size() > 2 && found[0] < heading.columns[0] &&
           IsIndexName(heading.Name(found[0])))
      found.erase(found.begin());
    return found;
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

// A lone number above the rows counts something. If it counts the nodes, a row
// may belong to each, and start with its degree as in the LAD format.
Finding CountsAbove(const EdgeSample& seen) {
  const Cells& top = seen.rows[0].cells;
  if (top.size() != 1 || !IsInteger(top[0]) ||
      !seen.Most([](const Cells& row) { return row.size() > 1; })) {
    return std::nullopt;
  }
  const size_t first =
      seen.heading.top + (seen.rows[1].cells.size() == 1 ? 2 : 1);
  const size_t width = seen.table.Width(first);
  const bool degrees = seen.Count([](const Cells& row) {
    return !row.empty() && ParseWholeNumber(row[0]) == row.size() - 1;
  }) + 1 >= seen.rows.size();
  return Doubt{
      Verdict::kRefuse,
      absl::StrCat(
          "has a lone number in line ", seen.rows[0].last_line,
          ", which may count its nodes or edges; ",
          degrees ? "its rows start with degrees, as in LAD, which is not read"
          : width == 2 || width == 3
              ? "if each row starts with an edge, put # before each count"
              : "its rows are no edges, so write it as an edge list")};
}

// The ends are set apart by something that is no separator of ours.
Finding OtherSeparator(const EdgeSample& seen) {
  const bool arrows = seen.Most([](const Cells& row) {
    return row.size() > 2 &&
           (IsArrow(row[1]) || (row[2].size() > 1 && IsArrow(row[2])));
  });
  if (arrows && !seen.ends_meet) {
    return Doubt{Verdict::kRefuse,
                 "has an arrow for a separator, as in " + seen.Example() +
                     "; " + Spell("columns") + " picks two of the words"};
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

// Gephi's header with one of its two names lost or changed.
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

// A table of nodes and one of edges in the same file.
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

// A block of numbers that is no square matrix: one of two kinds of node, the
// features of nodes, or an edge index, which has two rows. An edge seldom has
// over 4 cells in a table that is wider than long, and hardly ever over 16.
Finding Grid(const EdgeSample& seen) {
  const Cells& names = seen.heading.names;
  const size_t count = seen.rows.size();
  const bool numbered = count == 2 && IsNumbering(names);
  // The first of many rows may be a header that was not told apart.
  const size_t top = seen.heading.top + (count > 4 ? 1 : 0);
  const size_t width = seen.table.Width(top);
  const size_t from = seen.heading.columns[seen.IsKeyed() && width > 3 ? 1 : 0];
  if (!numbered && (seen.heading.settled || width < 3 || from + 2 > width))
    return std::nullopt;
  size_t cells = 0;
  size_t zeros = 0;
  bool bits = count > 2;
  bool integers = true;
  bool hollow = !numbered && count == width;
  for (size_t row = top; row < seen.table.size() && !numbered; ++row) {
    hollow &= seen.table.Cell(row, row - seen.heading.top) == "0";
    for (const std::string& cell :
         std::span(seen.table[row].cells).subspan(from)) {
      if (!IsDecimal(cell)) return std::nullopt;
      const uint64_t value = ParseWholeNumber(cell).value_or(2);
      ++cells;
      zeros += value == 0 ? 1 : 0;
      bits &= value < 2;
      integers &= IsInteger(cell);
    }
  }
  const size_t entries =
      numbered ? names.size() - (IsIndexName(names[0]) ? 1 : 0) : width;
  const bool wide = (numbered || names.empty()) && entries >= count &&
                    entries >= (count == 2 && integers ? 4 : 5);
  const bool sparse = count > 4 && width - from > 2 && 2 * zeros > cells &&
                      seen.second.values.contains("0") &&
                      2 * seen.second.values.size() <= count;
  if (!bits && !wide && !sparse && !hollow) return std::nullopt;
  return Doubt{
      bits || (wide && entries > 16) ? Verdict::kRefuse : Verdict::kWarn,
      (count == 2
           ? "looks like a row of sources above a row of targets, which " +
                 Spell("format", "edge-index") + " reads"
           : "looks like a matrix or a table of nodes; " +
                 Spell("format", "matrix") + " reads a matrix, with " +
                 Spell("bipartite") +
                 " if its rows and columns are different nodes") +
          (bits ? "" : "; " + seen.AsItIs())};
}

// Whether the words of two columns come in fixed pairs that recur, as given
// names and surnames do: at least four pairs, each in 1.5 rows on average, and
// at most 1.5 pairs to a word.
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

// Among blanks, a label of two words is taken for an edge. That shows where the
// attributes of NetworkX start too late, where the first and third words are of
// one kind and the second and fourth of another, or where words go together.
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
  const bool sure = pushed_right || pairs_of_words;
  if (!sure &&
      (seen.table.separator() != kBlanks || !seen.heading.names.empty() ||
       seen.ends_meet || !(GoTogether(seen, 0) || GoTogether(seen, 1)))) {
    return std::nullopt;
  }
  return Doubt{sure ? Verdict::kRefuse : Verdict::kWarn,
               "seems to have blanks inside its labels, as in " +
                   seen.Example() +
                   "; put them in double quotes, or separate them by tabs; " +
                   seen.AsItIs()};
}

// The two ends of edges share labels. Here it is the third column that shares
// them: with the first in triples such as "a likes b", or with the second after
// a column that numbers the edges. Small numbers meet by chance, so among them
// it takes eight rows, and a third of the labels in common.
Finding EndsElsewhere(const EdgeSample& seen) {
  const ColumnFacts& second = seen.second;
  const ColumnFacts& third = seen.third;
  const size_t shared = second.SharedWith(third);
  const bool meets = seen.first.SharedWith(third) > 0;
  bool sure = false;
  bool likely = false;
  if (shared > 0) {
    const bool words = !seen.ends_meet && second.IsWords();
    sure = words && seen.IsKeyed();
    likely =
        words ||
        (seen.first.counts && seen.rows.size() >= 8 && !second.IsDistinct() &&
         second.IsWhole() && third.IsWhole() && shared >= 3 &&
         3 * shared >= std::max(second.values.size(), third.values.size()));
  } else if (!seen.ends_meet && third.fractions == 0 && seen.rows.size() > 1 &&
             second.values.size() <= third.values.size()) {
    sure = meets && third.whole_numbers == 0;
    // Relations are few: at most half as many as the labels after them.
    likely = 2 * second.values.size() <= third.values.size() &&
             second.IsWords() &&
             (meets || (third.IsWords() && !seen.IsKeyed()));
  }
  if (!sure && !likely) return std::nullopt;
  return Doubt{
      sure ? Verdict::kRefuse : Verdict::kWarn,
      std::string(
          shared > 0
              ? "seems to have its edges after a first column of something else"
              : "looks like triples with a relation in the middle") +
          ", as in " + seen.Example() + "; if so, give " +
          ColumnsOption({seen.heading.columns[shared > 0 ? 1 : 0], seen.next}) +
          ", and " + seen.AsItIs()};
}

// An adjacency list as pandas saves it, with the neighbours in one cell.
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
  // Many nodes may have one neighbour or none, so a quarter of the rows will
  // do.
  if (!bracketed && 4 * lists <= seen.rows.size()) return std::nullopt;
  return Doubt{Verdict::kRefuse,
               "seems to be an adjacency list with each node's neighbours in "
               "one cell, as in " +
                   seen.Example() + "; write its rows as 'node: neighbours'; " +
                   seen.AsItIs()};
}

// A row for each node, with its coordinates, its name or its class after it.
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
  // Nodes and their numbered classes, of three members or more on average. In a
  // tree, a parent comes before its children.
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
  const std::vector<size_t> ends = seen.PossibleEnds();
  // What was taken for an index may be the edges' first ends.
  const bool index = ends.size() == 2 && ends[0] < seen.heading.columns[0];
  return Doubt{*verdict, "looks like a table of nodes, not of edges, as in " +
                             seen.Example() +
                             "; if it is an edge list after all, give " +
                             ColumnsOption(index ? Columns{ends[0], ends[1]}
                                                 : seen.heading.columns)};
}

// Further cells that are labels, and no weights, as in an adjacency list. Words
// are taken for labels if a quarter of them are ends elsewhere. Numbers may be
// weights, so it takes most of them, or rows of four different lengths.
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
          "; ",
          // That reader would take a header among words for a node.
          unnamed || numeric ? "if it is such a list, give " +
                                   Spell("format", "adjlist") + ", and "
                             : "",
          seen.AsItIs())};
}

// The more specific come first.
constexpr std::array kSigns = {CountsAbove,      OtherSeparator, HalfOfHeader,
                               SecondTable,      EndsInOneCell,  Grid,
                               LabelsWithBlanks, EndsElsewhere,  ListsInCells,
                               NodeTable,        LongerRows};
// Those that hold even under a header that names the ends.
constexpr std::array kSignsDespiteNames = {Grid, ListsInCells};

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

std::string DoubtEnds(const Table& table, const Heading& heading,
                      const std::string& file) {
  if (heading.by_user || heading.top >= table.size() ||
      (!heading.rivals && (heading.settled || heading.names.empty()))) {
    return "";
  }
  const auto [a, b] = heading.columns;
  const std::vector<size_t> ends = EdgeSample(table, heading).PossibleEnds();
  std::optional<Columns> others = heading.rivals;
  if (!others && ends.size() == 2) others = {ends[0], ends[1]};
  if (others == heading.columns ||
      (!others && ends.size() < 2 && !heading.IsAmount(a) &&
       !heading.IsAmount(b))) {
    return "";
  }
  std::string names;
  for (const size_t column : ends)
    names +=
        (names.empty() ? ", such as " : ", ") + Quoted(heading.Name(column));
  return absl::StrCat(
      "the header of ", file, " leaves open which columns hold the ends, so ",
      Quoted(heading.Name(a)), " and ", Quoted(heading.Name(b)),
      " were taken, and the first edge joins ",
      Quoted(table.Cell(heading.top, a)), " and ",
      Quoted(table.Cell(heading.top, b)), "; ",
      others ? ColumnsOption(*others) + " takes two that may be meant instead"
             : Spell("columns") + " names the two that are meant" + names);
}

std::string DoubtFirstRow(const Table& table, const Heading& heading,
                          const std::string& file) {
  const Columns columns = heading.columns;
  if (heading.top > 0 && heading.names.empty() &&
      table.separator() != kBlanks) {
    return "the lines of " + file + " above " +
           Quoted(table[heading.top].text) +
           " were skipped as a title, and that row was read as an edge; if it "
           "is a header, "
           "name its columns with " +
           Spell("columns");
  }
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
  return recurs
             ? ""
             : start + "header, name its columns with " +
                   Spell("columns", Printable(table.Cell(0, columns[0])) + "," +
                                        Printable(table.Cell(0, columns[1])));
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
