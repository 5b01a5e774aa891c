// A 2 x m edge index, as PyTorch Geometric keeps it: a row of sources above a
// row of targets.
//
// The column numbers and row names that pandas and R add are skipped.

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/spelling.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/tables/column_names.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::formats {

namespace {

using tables::Cells;
using tables::Table;

// So many columns of integers may as well be two edges with attributes.
constexpr size_t kMostEdgeColumns = 8;

struct IndexLayout {
  size_t top = 0;         // Titles, and a header that numbers the columns.
  bool numbered = false;  // Whether there is such a header.
  bool named = false;     // Whether each row starts with a name of its own.
};

// The sample may end inside a row's last cell.
std::span<const std::string> WholeCells(const Table& table, size_t row) {
  const Cells& cells = table[row].cells;
  return std::span(cells).first(cells.size() -
                                (table.complete() || cells.empty() ? 0 : 1));
}

IndexLayout LayoutOf(const Table& table) {
  IndexLayout layout;
  size_t& top = layout.top;
  for (; top < table.TopRows(); ++top) {
    const bool number = IsDecimal(table.Cell(top, 0));
    // The sources of a path count up too.
    if (tables::IsNumbering(WholeCells(table, top)) &&
        (!number || table.size() == top + 3)) {
      const Table::Row& header = table[top++];
      layout.numbered = true;
      layout.named = tables::IsIndexName(header.cells[0]) ||
                     (top < table.size() &&
                      table[top].cells.size() == header.cells.size() + 1);
      break;
    }
    if (number) break;
    if (IsDecimal(table.Cell(top, 1)) && IsDecimal(table.Cell(top, 2))) {
      layout.named = true;
      break;
    }
  }
  return layout;
}

// Whether every edge is there in both directions.
bool IsMirrored(const Cells& sources, const Cells& targets, size_t from) {
  std::set<std::pair<std::string_view, std::string_view>> arcs;
  for (size_t i = from; i < sources.size(); ++i)
    arcs.emplace(sources[i], targets[i]);
  return std::ranges::all_of(arcs, [&](const auto& arc) {
    return arc.first != arc.second && arcs.contains({arc.second, arc.first});
  });
}

}  // namespace

bool IsEdgeIndex(const Sample& sample) {
  const Table& table = sample.table;
  if (StartsWithHub(sample) || sample.extension == ".adjlist") return false;
  const auto [top, numbered, named] = LayoutOf(table);
  // A long row may not fit in the sample.
  if (table.complete() ? table.size() != top + 2 : table.size() > top + 2)
    return false;
  if (top == table.size())
    return numbered && table[top - 1].cells.size() > kMostEdgeColumns;
  // A header that names each column makes the rows edges.
  if (table.Width(top) == 0 ||
      (top > 0 && !numbered && table.Width(top - 1) != 0)) {
    return false;
  }
  const size_t from = named ? 1 : 0;
  if (table.Width(top) < from + 3) return false;
  for (size_t row = top; row < table.size(); ++row) {
    if (!std::ranges::all_of(WholeCells(table, row).subspan(from),
                             IsWholeNumber))
      return false;
  }
  const size_t edges = table.Width(top) - from;
  if (table.size() != top + 2) return edges > kMostEdgeColumns;
  const Cells& sources = table[top].cells;
  const Cells& targets = table[top + 1].cells;
  if (named && !IsDecimal(sources[0]))
    return !tables::FindNamePairs({sources[0], targets[0]}).empty();
  return edges > kMostEdgeColumns ||
         (edges > 4 && IsMirrored(sources, targets, from));
}

LoadedGraph ReadEdgeIndex(TextInput& input, const LoadOptions& /*options*/) {
  const Sample sample(input);
  const IndexLayout layout = LayoutOf(sample.table);
  const char separator = sample.table.separator();
  // SkipLines cannot pass a header that is longer than the sample.
  const uint64_t above = sample.table.LinesAbove(layout.top);
  LabeledEdges edges(1);
  CountedVector<uint64_t> sources;
  uint64_t rows = 0;
  const FileLine end = ForEachRow(input, [&](const FileLine& place,
                                             std::string_view row) {
    if (place.line <= above) return;
    std::string name;
    if (layout.named || (layout.numbered && row.starts_with('"')))
      TakeField(row, separator, name);
    Line line(place, row);
    if (++rows > 2)
      place.Fail("an edge index has only two rows; " + Spell("format") +
                 " says what else the file is");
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
