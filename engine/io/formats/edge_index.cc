// A 2 x m edge index, as PyTorch Geometric keeps it: a row of sources above a
// row of targets.

#include <algorithm>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/io/fields.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>

namespace lockstep::formats {

namespace {

// A title, or the column numbers that pandas writes as a header.
size_t RowsAboveSources(const tables::Table& table) {
  size_t top = 0;
  while (top + 1 < table.TopRows() && !IsDecimal(table.Cell(top, 0))) ++top;
  if (table.size() != top + 3 || table.separator() != ',') return top;
  const tables::Cells& cells = table[top].cells;
  for (size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] != std::to_string(i)) return top;
  }
  return top + 1;
}

}  // namespace

bool IsEdgeIndex(const Sample& sample) {
  const tables::Table& table = sample.table;
  const size_t top = RowsAboveSources(table);
  // A header as wide as the rows makes them edges.
  if (top > 0 && table.Width(top - 1) != 0 &&
      !IsDecimal(table.Cell(top - 1, 0)))
    return false;
  const auto is_numbers = [](const tables::Table::Row& row) {
    // The sample may end inside the last one.
    return row.cells.size() > 4 &&
           std::all_of(row.cells.begin(), row.cells.end() - 1, IsWholeNumber);
  };
  // A long second row may not fit in the sample.
  const bool two_rows =
      table.complete() ? table.size() == top + 2 : table.size() <= top + 2;
  return two_rows && table.Width(top) != 0 &&
         std::ranges::all_of(table.From(top), is_numbers);
}

LoadedGraph ReadEdgeIndex(TextInput& input, const LoadOptions& /*options*/) {
  const Sample sample(input);
  input.SkipLines(sample.table.LinesAbove(RowsAboveSources(sample.table)));
  LabeledEdges edges(1);
  CountedVector<uint64_t> sources;
  uint64_t rows = 0;
  const Place end = ForEachRow(input, [&](const Place& place,
                                          std::string_view row) {
    Line line(place, row);
    if (++rows > 2)
      place.Fail(
          "an edge index has only two rows; --format says what else the file "
          "is");
    while (rows == 1 && !line.done())
      sources.push_back(line.Number("a source"));
    if (rows == 1) return;
    if (CountWords(row) != sources.size()) {
      place.Fail(absl::StrCat("the edge index has ", sources.size(),
                              " sources, but ", CountWords(row), " targets"));
    }
    for (const uint64_t source : sources)
      edges.Add(0, std::to_string(source),
                std::to_string(line.Number("a target")));
  });
  if (rows < 2)
    end.Fail("the edge index has no second row; it may be cut short");
  return BuildLabeled(std::move(edges), input.name(), "edge-index");
}

}  // namespace lockstep::formats
