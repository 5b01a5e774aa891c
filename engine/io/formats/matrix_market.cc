// Matrix Market coordinate files. Only the positions of the entries matter, so
// every field and symmetry reads alike.

#include <algorithm>
#include <optional>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/numbered_edges.h>

namespace lockstep::formats {
namespace {

// The words of a banner after "MatrixMarket", if the line is one.
std::optional<std::string_view> Banner(std::string_view line) {
  if (!line.starts_with('%')) return std::nullopt;
  line.remove_prefix(std::min(line.find_first_not_of('%'), line.size()));
  if (!IsKeyword(TakeWord(line), "matrixmarket")) return std::nullopt;
  return line;
}

void CheckBanner(const Place& place, std::string_view words) {
  const std::string_view object = TakeWord(words);
  const std::string_view layout = TakeWord(words);
  if (IsKeyword(object, "vector") || IsKeyword(layout, "array")) {
    place.Fail(
        "this is a vector or a dense array; only a Matrix Market "
        "coordinate matrix holds a graph");
  }
}

}  // namespace

bool IsMatrixMarket(const Sample& sample) {
  for (const std::string_view row : sample.Rows("", kTitleRows + 1)) {
    if (Banner(row)) return true;
  }
  const auto rows = sample.Rows("%", 1);
  if (sample.extension != ".mtx" || rows.empty()) return false;
  std::string_view size = rows[0];
  const std::string_view height = TakeWord(size);
  return height == TakeWord(size) && CountWords(size) == 1;
}

LoadedGraph ReadMatrixMarket(TextInput& input, const LoadOptions& /*options*/) {
  const auto top = Sample(input).Rows("", kTitleRows + 1);
  bool in_title = std::any_of(top.begin(), top.end(),
                              [](auto row) { return Banner(row).has_value(); });
  std::optional<NumberedEdges> edges;
  uint64_t declared = 0;
  const Place end = ForEachLine(input, [&](Line& line) {
    if (const auto banner = Banner(line.rest()); banner && in_title) {
      CheckBanner(line, *banner);
      in_title = false;
    }
    if (in_title || line.done() || line.rest().starts_with('%')) return;
    if (edges) return edges->Read(line);

    if (CountWords(line.rest()) != 3) {
      line.Fail("the size line 'rows columns entries' is missing; found " +
                Quoted(line.rest()));
    }
    const uint64_t rows = line.Number("the number of rows");
    const uint64_t columns = line.Number("the number of columns");
    declared = line.Number("the number of entries");
    if (rows != columns) {
      line.Fail(absl::StrCat("the matrix is ", rows, " x ", columns,
                             ", but that of a graph is square"));
    }
    edges.emplace(line, rows);
  });
  if (!edges) end.Fail("the size line 'rows columns entries' is missing");
  edges->Expect(end, declared, "entries");
  return std::move(*edges).Build("mtx");
}

Warnings WriteMatrixMarket(const Graph& graph, OutputFile& file) {
  file.Write(absl::StrCat(
      "%%MatrixMarket matrix coordinate pattern symmetric\n", graph.nodes(),
      " ", graph.nodes(), " ", graph.edges(), "\n"));
  for (NodeIndex column = 0; column < graph.nodes() && file.status().ok();
       ++column) {
    for (const NodeIndex row : graph.neighbors(column)) {
      if (row > column)
        file.Write(absl::StrCat(row + 1, " ", column + 1, "\n"));
    }
  }
  return RenumberingWarnings(graph.labels(), "Matrix Market");
}

}  // namespace lockstep::formats
