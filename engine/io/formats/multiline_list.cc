// NetworkX's multi-line adjacency lists: a line "NODE DEGREE", then a line for
// each of so many neighbours, with the edge's attributes after it.

#include <algorithm>
#include <optional>
#include <span>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::formats {
namespace {

// The words of a label, as NetworkX does not quote it, and the degree after it.
std::pair<std::string_view, std::optional<uint64_t>> NodeAndDegree(
    std::string_view row) {
  const size_t blank = row.find_last_of(" \t");
  if (blank == std::string_view::npos) return {};
  return {TrimBlanks(row.substr(0, blank)),
          ParseWholeNumber(row.substr(blank + 1))};
}

std::string_view WithoutAttributes(std::string_view row) {
  return TrimBlanks(row.substr(0, std::min(row.find(" {"), row.find("\t{"))));
}

// The rows above the first node.
size_t TitlesAboveNodes(const tables::Table& table) {
  size_t titles = 0;
  while (titles + 1 < table.TopRows() &&
         !NodeAndDegree(table[titles].text).second &&
         !IsDecimal(table.Cell(titles, 0))) {
    ++titles;
  }
  return titles;
}

}  // namespace

bool IsMultilineList(const Sample& sample) {
  uint64_t nodes = 0;
  uint64_t neighbors = 0;
  uint64_t left = 0;
  const auto rows = sample.Rows("#%", 2 * tables::kSampledRows);
  const size_t titles = std::min(TitlesAboveNodes(sample.table), rows.size());
  for (const std::string_view row : std::span(rows).subspan(titles)) {
    if (left == 0) {
      const auto degree = NodeAndDegree(row).second;
      if (!degree) return false;
      left = *degree;
      ++nodes;
      continue;
    }
    const std::string_view label = WithoutAttributes(row);
    const tables::Cells words = tables::SplitRow(label, kBlanks);
    // A label may have blanks, but "1 2 {}" is an edge.
    if (words.size() > 1 && (label == row || IsDecimal(words[0]))) {
      return false;
    }
    --left;
    ++neighbors;
  }
  // A file that is cut short shows what it is by its attributes.
  return neighbors > 0 &&
         (sample.text.find(" {") != std::string_view::npos ||
          (left == 0 && nodes > 1) || (nodes > 1 && neighbors > 20));
}

LoadedGraph ReadMultilineList(TextInput& input,
                              const LoadOptions& /*options*/) {
  const Sample sample(input);
  input.SkipLines(sample.table.LinesAbove(TitlesAboveNodes(sample.table)));
  LabeledEdges edges(1);
  std::string node;
  uint64_t left = 0;
  const FileLine end = ForEachRow(input, [&](const FileLine& place,
                                             std::string_view text) {
    const std::string_view row = TrimBlanks(text);
    if (left > 0) {
      --left;
      return edges.Add(0, node, WithoutAttributes(row));
    }
    const auto [label, degree] = NodeAndDegree(row);
    if (!degree)
      place.Fail("expected a node and its degree, but found " + Quoted(row));
    node = label;
    left = *degree;
    edges.AddNode(node);
  });
  if (left > 0) {
    end.Fail(absl::StrCat("the node ", Quoted(node), " lacks ", left,
                          " of its neighbours; the file may be cut short"));
  }
  return BuildLabeled(std::move(edges), input.name(), "multiline-adjlist");
}

}  // namespace lockstep::formats
