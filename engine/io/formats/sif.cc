// Cytoscape's SIF: a node, a kind of relation, and any number of other nodes.
// Tabs separate them if the file has any, and else blanks.

#include <algorithm>
#include <utility>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/tables/heading.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::formats {

namespace {

// Whether no other row has the first one's relation or node.
bool StartsApart(const tables::Table& table) {
  return table.size() > 2 && table[0].cells.size() > 2 &&
         !table.HasLabel(1, {1, 1}, table.Cell(0, 1)) &&
         !table.HasLabel(1, {0, 2}, table.Cell(0, 0)) &&
         !table.HasLabel(1, {0, 2}, table.Cell(0, 2));
}

}  // namespace

bool IsSif(const Sample& sample) {
  const tables::Table& table = sample.table;
  if (table.separator() != '\t' && table.separator() != kBlanks) return false;
  const tables::ColumnFacts targets = table.Facts(0, 2);
  // Tables with a header, or with a weight last, also go under this extension.
  if (targets.filled == 0 || targets.fractions > 0) return false;
  if (sample.extension == ".sif")
    return !tables::FindHeading(table, "", "").settled;
  return std::ranges::all_of(
             table.From(0),
             [](const tables::Table::Row& row) {
               return row.cells.size() == 1 ||
                      (row.cells.size() > 2 &&
                       IsAmong(row.cells[1], "pp pd pr rc cr gl pm mp"));
             }) &&
         table.Facts(0, 0).SharedWith(table.Facts(0, 1)) == 0;
}

LoadedGraph ReadSif(TextInput& input, const LoadOptions& /*options*/) {
  const Sample sample(input);
  const bool titled = StartsApart(sample.table);
  const bool tabs = std::ranges::any_of(
      sample.Rows("#%", tables::kSampledRows),
      [](auto row) { return row.find('\t') != std::string_view::npos; });
  const char separator = tabs ? '\t' : kBlanks;
  LabeledEdges edges(1);
  ForEachRow(input, [&](const FileLine& place, std::string_view row) {
    CheckFields(place, row, separator);
    tables::Cells cells = tables::SplitRow(row, separator);
    std::erase(cells, "");
    if (cells.size() == 2)
      place.Fail("a relation needs a node on each side, but the line is " +
                 Quoted(row));
    if (cells.size() == 1) edges.AddNode(cells[0]);
    for (size_t i = 2; i < cells.size(); ++i) edges.Add(0, cells[0], cells[i]);
  });
  LoadedGraph loaded = BuildLabeled(std::move(edges), input.name(), "sif");
  if (titled) {
    loaded.warnings.push_back(
        "the first row of " + input.name() +
        " was read as an edge; if it is a title or a header, put # before it");
  }
  return loaded;
}

}  // namespace lockstep::formats
