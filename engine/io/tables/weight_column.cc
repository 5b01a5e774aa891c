#include <algorithm>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/tables/heading.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::tables {

WeightColumn FindWeightColumn(const Table& table, const Heading& heading,
                              const std::string& option,
                              const std::string& file) {
  const bool automatic = option == "auto";
  const std::string name = automatic ? "weight" : option;
  if (table.separator() == kBlanks &&
      table.Cell(heading.top, 2).starts_with('{')) {
    return {.name = name, .in_dictionary = true};
  }
  const auto [a, b] = heading.columns;
  const auto chosen = [&, a = a, b = b](size_t column) -> WeightColumn {
    if (column == a || column == b) {
      FailOption("weights",
                 " " + Quoted(option) + " is a column of " + file +
                     " that holds the edges' ends; choose those with " +
                     Spell("columns"));
    }
    return {column, heading.Name(column).empty()
                        ? std::to_string(column + 1)
                        : std::string(heading.Name(column))};
  };
  size_t width = heading.names.size();
  for (const Table::Row& row : table.From(heading.top))
    width = std::max(width, row.cells.size());
  if (const auto column = heading.Find(name); column && *column < width)
    return chosen(*column);
  std::string names;
  for (const std::string& each : heading.names)
    names += (names.empty() ? ": " : ", ") + Quoted(each);
  const size_t after = std::max(a, b) + 1;
  if (automatic && width == after + 1) return chosen(after);
  FailInput("weights",
            (automatic ? Spell("weights", "auto") +
                             " takes the column 'weight', or the only one "
                             "after the ends, but " +
                             file + " has neither"
                       : Spell("weights") + ": " + file + " has no column " +
                             Quoted(option)) +
                "; it has " + std::to_string(width) + " columns" + names);
}

std::string_view DictionaryEntry(std::string_view row, const std::string& key) {
  const std::string start = "'" + key + "':";
  const size_t at = row.find(start, row.find('{'));
  if (at == std::string_view::npos) return {};
  row.remove_prefix(at + start.size());
  return row.substr(0, row.find_first_of(",}"));
}

}  // namespace lockstep::tables
