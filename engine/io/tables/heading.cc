// The ends are the columns that a header names, wherever they are. The header
// may be a comment, as "#id source target". Else they are the first two,
// which doubts.cc calls a guess if there are others to choose from.
//
// A first column that is unnamed or "Unnamed: 0", or that a header one field
// short leaves out, numbers the rows and is skipped. Words above numbers are a
// header, and so is a pair such as "protein1,protein2". A first row that may be
// a header or a title, but cannot be told from an edge, is read as an edge with
// a warning.
#include <algorithm>

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/tables/column_names.h>
#include <lockstep/engine/io/tables/heading.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>
#include <lockstep/engine/io/text/numbers.h>

namespace lockstep::tables {
namespace {

bool HasNumber(const Cells& cells) {
  return std::ranges::any_of(cells, IsDecimal);
}

// What the one cell is that the rows below a header have more than it has.
enum class ExtraCell {
  kNone,   // There is none, or it is a weight at the end.
  kIndex,  // The row's own name at the start, as R writes it.
  kUnclear,
};

ExtraCell FindExtraCell(const Table& table, size_t header) {
  using enum ExtraCell;
  const Cells& names = table[header].cells;
  const auto rows = table.From(header + 1);
  size_t widest = 0;
  for (const auto& row : rows) {
    // Such a row has no room for both a name and two ends.
    if (row.cells.size() < 3) return kNone;
    widest = std::max(widest, row.cells.size());
  }
  if (names.size() < 2 || widest != names.size() + 1 || names[0].empty())
    return kNone;
  const ColumnFacts index = table.Facts(header + 1, 0);
  if (index.values.size() != rows.size()) return kNone;
  const bool quoted =
      table[header].text.starts_with('"') && rows[0].text.starts_with('"');
  const ColumnFacts first = table.Facts(header + 1, 1);
  const ColumnFacts second = table.Facts(header + 1, 2);
  // Numbers above numbers are an edge without a weight.
  if (HasNumber(names) && !(first.IsWords() && second.IsWords())) return kNone;
  const bool meet = first.SharedWith(second) > 0;
  const bool paired = FindUsualNames(names) || !FindNamePairs(names).empty();
  if (!index.IsWhole()) {
    return (quoted || paired) && !HasNumber(names) &&
                   index.SharedWith(first) == 0 &&
                   (meet || (quoted && first.IsWhole() && second.IsWhole()))
               ? kIndex
               : kNone;
  }
  if (quoted) return kIndex;
  if (first.IsWords() && second.IsWords())
    return paired || meet ? kIndex : kNone;
  // A weighted path or ring starts with a counter too.
  const size_t steps = std::ranges::count_if(rows, [](const Table::Row& row) {
    return row.cells.size() > 1 &&
           ParseWholeNumber(row.cells[1]) ==
               ParseWholeNumber(row.cells[0]).value_or(0) + 1;
  });
  if (!paired || !second.IsWhole() || 2 * steps >= rows.size()) return kNone;
  return index.counts && meet ? kIndex : rows.size() > 2 ? kUnclear : kNone;
}

// A row as a header, with each name above its column.
Cells NamesIn(const Table& table, size_t row) {
  Cells names = table[row].cells;
  if (FindExtraCell(table, row) == ExtraCell::kIndex)
    names.emplace(names.begin());
  return names;
}

// The comment above the rows, if it has a name for each of their cells.
Cells NamesInComment(const Table& table) {
  Cells names = SplitRow(table.comment_above(), table.separator());
  const bool fits = table.size() > 0 && names.size() == table[0].cells.size();
  return fits && !HasNumber(names) ? names : Cells();
}

std::optional<Heading> UsualHeading(const Table& table) {
  for (size_t row = 0; row < table.TopRows(); ++row) {
    if (!FindUsualNames(table[row].cells)) continue;
    Cells names = NamesIn(table, row);
    const Columns columns = FindUsualNames(names).value_or(Columns{0, 1});
    // A title may use the same words; and rows as wide as this one are data.
    const bool fits_below =
        table.separator() != kBlanks || row + 1 == table.size() ||
        std::ranges::max(columns) < table[table.size() - 1].cells.size();
    const bool below_data =
        row > 0 && table[row - 1].cells.size() == table[row].cells.size() &&
        !table.Cell(row - 1, 1).empty() && !table.IsNumeric(row + 1, columns);
    if (!fits_below || below_data) continue;
    // A header of two rows has its ends' names merged across both.
    const bool twice = row + 1 < table.size() && names.size() > 2 &&
                       FindUsualNames(table[row + 1].cells) == columns;
    return Heading{row + (twice ? 2 : 1), std::move(names), columns, true};
  }
  return std::nullopt;
}

// Whether no label below is one of the pair's names, or is made like them.
bool StandsApart(const Table& table, size_t top, const Cells& names,
                 const NamePair& pair) {
  for (size_t row = top; row < table.size(); ++row) {
    for (const size_t column : pair.columns) {
      const std::string_view label = table.Cell(row, column);
      if (label == names[pair.columns[0]] || label == names[pair.columns[1]] ||
          (pair.stem.size() > 1 && label.starts_with(pair.stem))) {
        return false;
      }
    }
  }
  return true;
}

// Whether a row shows by its names that it is a header.
bool HasTellingNames(const Table& table, size_t row) {
  const Cells names = NamesIn(table, row);
  const auto below = table.From(row + 1);
  if (names.size() < 2 || below.empty()) return false;
  if (table.separator() == kBlanks && names.size() != below[0].cells.size())
    return false;
  const ColumnFacts first = table.Facts(row + 1, 0);
  if (IsIndexName(names[0]) && 2 * first.filled > below.size()) return true;

  if (IsKeyName(names[0]) && !names[0].empty() &&
      !table.HasLabel(row + 1, {0, 1}, names[0]) &&
      (first.IsWhole() || IsAttributeName(names[1]))) {
    return true;
  }
  for (const size_t column : {0, 1}) {
    const ColumnFacts facts = table.Facts(row + 1, column);
    if (IsAmountName(names[column]) && !HasNumber(names) &&
        facts.whole_numbers + facts.fractions == below.size()) {
      return true;
    }
  }
  return !HasNumber(names) &&
         std::ranges::any_of(FindNamePairs(names), [&](const NamePair& pair) {
           return pair.spelt_out && StandsApart(table, row + 1, names, pair);
         });
}

// A word above a column of numbers; or two names such as protein1 and protein2,
// whose stem no label has.
bool NamesColumns(const Table& table, size_t row, Columns columns) {
  if (row + 1 >= table.size()) return false;
  const Cells& names = table[row].cells;
  for (size_t column = 0; column < names.size(); ++column) {
    if (column == columns[0] || column == columns[1] ||
        names[column].size() < 4 || !absl::ascii_isalpha(names[column][0])) {
      continue;
    }
    size_t below = row + 1;
    while (IsDecimal(WithPoint(table.Cell(below, column)))) ++below;
    if (below == table.size()) return true;
  }
  const std::string_view a = table.Cell(row, columns[0]);
  const std::string_view b = table.Cell(row, columns[1]);
  const std::string_view stem = a.substr(0, a.size() - 1);
  if (a.size() < 4 || a.size() != b.size() || !b.starts_with(stem))
    return false;
  const std::string ends = {absl::ascii_tolower(a.back()),
                            absl::ascii_tolower(b.back())};
  return (ends == "12" || ends == "ab") &&
         StandsApart(table, row + 1, names,
                     {.columns = columns, .stem = std::string(stem)});
}

// The number of rows that are unlike those below: titles, and a header.
size_t RowsAboveData(const Table& table, Columns columns) {
  // Above numbers, it is the rows that do not start with one.
  const auto starts_with_number = [&](size_t row) {
    const std::string_view cell = table.Cell(row, columns[0]);
    return IsDecimal(cell.substr(0, cell.find_first_of(" ,;"))) ||
           (IsMissingValue(cell) && IsDecimal(table.Cell(row, columns[1])));
  };
  size_t top = 0;
  while (top < table.TopRows() && !starts_with_number(top) &&
         (!IsDecimal(table.Cell(top, columns[1])) || table.size() > 10)) {
    ++top;
  }
  const bool numeric = top < table.size() && table.IsNumeric(top, columns);
  if (numeric && top > 0) return top;

  // Above text, a title is a sentence in a single cell.
  size_t titles = 0;
  while (titles + 1 < table.TopRows() && table.Cell(titles, 1).empty() &&
         table.Cell(titles, 0).find(' ') != std::string_view::npos) {
    ++titles;
  }
  for (size_t row = 0; row < table.TopRows(); ++row) {
    // A row of titles for groups of columns leaves an end without a name.
    const bool band = (table.Cell(row, columns[0]).empty() ||
                       table.Cell(row, columns[1]).empty()) &&
                      table.separator() != kBlanks && row + 1 < table.TopRows();
    if (band && HasTellingNames(table, row + 1)) return row + 2;
    if (HasTellingNames(table, row)) return row + 1;
    if (table[row].cells.size() > 1 ||
        (row >= titles && table.separator() == kBlanks))
      break;
  }
  return !numeric && NamesColumns(table, titles, columns) ? titles + 1 : 0;
}

Columns FirstFilledColumns(const Table& table) {
  std::vector<size_t> filled;
  for (size_t column = 0; column < 8 && filled.size() < 2; ++column) {
    size_t row = 0;
    while (row < table.size() && table.Cell(row, column).empty()) ++row;
    if (row < table.size()) filled.push_back(column);
  }
  return filled.size() == 2 ? Columns{filled[0], filled[1]} : Columns{0, 1};
}

// The first two columns after any that number the rows.
Columns SkipIndex(const Heading& heading, Columns columns) {
  while (IsIndexName(heading.Name(columns[0])) &&
         columns[1] + 1 < heading.names.size()) {
    columns = {columns[1], columns[1] + 1};
  }
  return columns;
}

// Steps over a weight, if that leaves a pair such as n.id and m.id.
void FollowKeys(Heading& heading) {
  std::vector<size_t> others;
  for (size_t i = heading.columns[0]; i < heading.names.size(); ++i) {
    if (!heading.IsAmount(i)) others.push_back(i);
  }
  if (others.size() == 2 &&
      NameLikeKeys(heading.Name(others[0]), heading.Name(others[1]))) {
    heading.columns = {others[0], others[1]};
    heading.settled = true;
  }
}

// Moves from the first two columns to a pair that the names point to, as far as
// the rows bear that out.
void FollowNames(const Table& table, Heading& heading) {
  Columns& columns = heading.columns;
  columns = SkipIndex(heading, columns);
  const bool amount =
      heading.IsAmount(columns[0]) || heading.IsAmount(columns[1]);
  const std::vector<NamePair> pairs = FindNamePairs(heading.names);
  if (pairs.empty()) {
    if (amount) FollowKeys(heading);
    return;
  }
  const auto is_first_two = [&](const NamePair& pair) {
    return std::ranges::is_permutation(pair.columns, columns);
  };
  const NamePair& pair = *std::ranges::max_element(pairs, {}, [&](auto& each) {
    return std::pair(is_first_two(each), each.strength);
  });

  const auto facts = [&](size_t column) {
    return table.Facts(heading.top, column);
  };
  const ColumnFacts first = facts(columns[0]);
  const ColumnFacts end = facts(pair.columns[0]);
  const bool keyed = first.IsDistinct() &&
                     std::ranges::min(pair.columns) == columns[1] &&
                     (first.counts || IsKeyName(heading.Name(columns[0])));
  const bool first_two_meet = first.SharedWith(facts(columns[1])) > 0;
  const bool pair_meets = end.SharedWith(facts(pair.columns[1])) > 0;
  if (is_first_two(pair) || pair.strength == Strength::kSure ||
      (amount && pair.strength != Strength::kInterval && end.fractions == 0 &&
       !heading.IsAmount(pair.columns[0])) ||
      (pair.strength == Strength::kLikely
           ? keyed || !first_two_meet ||
                 std::ranges::min(pair.columns) == columns[0]
           : pair_meets && end.fractions == 0 &&
                 (keyed || (!first_two_meet && end.IsWords())))) {
    if (!is_first_two(pair)) columns = pair.columns;
    heading.settled = true;
  } else if ((pair_meets || (keyed && end.fractions == 0)) &&
             (keyed || pair.strength == Strength::kLikely ||
              (pair.strength == Strength::kPossible && !first_two_meet))) {
    heading.rivals = pair.columns;
  }
}

// Two columns that look more like ends than those that the names chose. From
// and To may be years, and Source a database.
std::optional<Columns> FindRivals(const Table& table, const Heading& heading) {
  struct Overlap {
    size_t shared;
    size_t labels;
    bool plausible;  // Whether many labels are in both, and neither is a key.
  };
  const auto ends_in = [&](Columns columns) {
    const ColumnFacts a = table.Facts(heading.top, columns[0]);
    const ColumnFacts b = table.Facts(heading.top, columns[1]);
    const size_t shared = a.SharedWith(b);
    return Overlap{
        shared, a.values.size() + b.values.size() - shared,
        shared >= 3 && a.fractions + b.fractions == 0 && !a.IsDistinct() &&
            !heading.IsAmount(columns[0]) && !heading.IsAmount(columns[1]) &&
            3 * shared >= std::max(a.values.size(), b.values.size())};
  };
  const Columns front = SkipIndex(heading, {0, 1});
  const bool in_front = std::ranges::is_permutation(front, heading.columns);
  if (heading.names.size() < 3) return std::nullopt;
  const Overlap chosen = ends_in(heading.columns);
  const Overlap first_two = ends_in(front);
  if (!in_front && first_two.plausible && !IsKeyName(heading.Name(front[0])) &&
      chosen.shared == 0) {
    return front;
  }
  if (std::ranges::find_first_of(front, heading.columns) == front.end() &&
      IsRoleName(heading.Name(front[1])) && first_two.plausible &&
      first_two.labels > chosen.labels) {
    return front;
  }
  // Another pair of names is a rival if it gives a larger graph, or if it is
  // named as surely and gives a different one.
  const std::vector<NamePair> pairs = FindNamePairs(heading.names);
  const auto own =
      std::ranges::find(pairs, heading.columns, &NamePair::columns);
  const bool usual = own == pairs.end() || FindUsualNames(heading.names);
  constexpr size_t kMostPairs = 8;
  for (const NamePair& pair :
       std::span(pairs).first(std::min(pairs.size(), kMostPairs))) {
    if (pair.strength == Strength::kInterval) continue;
    const Overlap ends = ends_in(pair.columns);
    if ((ends.plausible && ends.labels > chosen.labels) ||
        (!usual && pair.strength >= own->strength && ends.shared > 0 &&
         ends.labels != chosen.labels)) {
      return pair.columns;
    }
  }
  return std::nullopt;
}

// A comment is a header only if it names the ends. Among blanks it may also be
// a sentence, as in "# edges from to".
void FollowComment(const Table& table, Heading& heading) {
  Heading commented = {.names = NamesInComment(table),
                       .columns = heading.columns};
  if (const auto columns = FindUsualNames(commented.names)) {
    commented.columns = *columns;
    commented.settled = true;
  } else {
    FollowNames(table, commented);
  }
  const std::string_view first = commented.Name(0);
  const bool sentence =
      table.separator() == kBlanks && std::ranges::min(commented.columns) > 0 &&
      (first.ends_with(':') || first == "edge" || first == "nodes" ||
       (!IsKeyName(first) && !IsAttributeName(first)));
  if (commented.settled && !sentence) heading = std::move(commented);
}

Heading HeadingAbove(const Table& table, Columns columns) {
  Heading heading = {.top = RowsAboveData(table, columns), .columns = columns};
  if (heading.top == 0) {
    // A spreadsheet's title is a phrase in a cell that is quoted or padded.
    while (table.separator() != kBlanks && heading.top + 1 < table.TopRows() &&
           table[heading.top].cells.size() == 1 &&
           table.Cell(heading.top, 0).find(' ') != std::string_view::npos &&
           table.Cell(heading.top, 0) != table[heading.top].text) {
      ++heading.top;
    }
    return heading;
  }
  heading.names = NamesIn(table, heading.top - 1);
  // Among blanks, a title has words but names no columns.
  if (table.separator() == kBlanks &&
      heading.names.size() != table[heading.top].cells.size()) {
    heading.names.clear();
  }
  return heading;
}

Heading ChosenHeading(const Table& table, const Cells& wanted,
                      const std::string& text, const std::string& file) {
  if (wanted.size() < 2 || wanted[0].empty() || wanted[0] == wanted[1]) {
    FailOption("columns",
               " must be two different names or numbers, as from,to or 2,3, "
               "not " +
                   Quoted(text));
  }
  const uint64_t first = ParseWholeNumber(wanted[0]).value_or(0);
  const uint64_t second = ParseWholeNumber(wanted[1]).value_or(0);
  if (first != 0 && second != 0) {
    const Columns columns = {first - 1, second - 1};
    auto usual = UsualHeading(table);
    Heading heading = usual ? *std::move(usual) : HeadingAbove(table, columns);
    heading.columns = columns;
    heading.settled = true;
    return heading;
  }
  for (size_t row = 0; row <= table.TopRows(); ++row) {
    const bool last = row == table.TopRows();
    Cells names = last ? NamesInComment(table) : NamesIn(table, row);
    if (const auto columns = FindNames(names, wanted[0], wanted[1]))
      return {last ? 0 : row + 1, std::move(names), *columns, true};
  }
  FailOption("columns",
             ": " + file + " has no header with the columns " + Quoted(text));
}

}  // namespace

bool Heading::IsAmount(size_t column) const {
  // After v, w is another vertex.
  return IsAmountName(Name(column)) ||
         (Name(column) == "w" && names.size() > 2 &&
          (column == 0 || Name(column - 1) != "v"));
}

std::optional<size_t> Heading::Find(std::string_view name) const {
  if (const uint64_t number = ParseWholeNumber(name).value_or(0))
    return number - 1;
  const auto at = std::ranges::find(names, LowerCase(name), LowerCase);
  return at == names.end() ? std::nullopt
                           : std::optional<size_t>(at - names.begin());
}

Heading FindHeading(const Table& table, const std::string& columns,
                    const std::string& file) {
  if (!columns.empty()) {
    const Cells wanted = SplitRow(columns, ',');
    Heading heading = ChosenHeading(table, wanted, columns, file);
    for (const std::string& word : std::span(wanted).subspan(2)) {
      if (word == "skip-empty") {
        heading.filter.skip_empty = true;
        continue;
      }
      if (!word.starts_with("if=") || heading.filter.condition) {
        FailOption("columns",
                   " must be two columns, then perhaps if=COLUMN and "
                   "skip-empty, not " +
                       Quoted(columns));
      }
      heading.filter.condition = heading.Find(word.substr(3));
      if (!heading.filter.condition)
        FailOption("columns",
                   ": " + file + " has no column " + Quoted(word.substr(3)));
    }
    heading.by_user = true;
    return heading;
  }
  auto usual = UsualHeading(table);
  Heading heading = usual ? *std::move(usual)
                          : HeadingAbove(table, FirstFilledColumns(table));
  if (!heading.settled && (heading.top == 0 || !heading.names.empty()))
    heading.top > 0 ? FollowNames(table, heading)
                    : FollowComment(table, heading);
  if (heading.settled) heading.rivals = FindRivals(table, heading);
  if (heading.top > 0 &&
      FindExtraCell(table, heading.top - 1) == ExtraCell::kUnclear)
    heading.rivals = {heading.columns[0] + 1, heading.columns[1] + 1};
  return heading;
}

bool HasUsualHeader(const Table& table) {
  return UsualHeading(table).has_value();
}

std::string ColumnNumbers(Columns columns) {
  return absl::StrCat(columns[0] + 1, ",", columns[1] + 1);
}

std::string ColumnsOption(Columns columns) {
  return Spell("columns", ColumnNumbers(columns));
}

}  // namespace lockstep::tables
