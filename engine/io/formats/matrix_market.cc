// Matrix Market coordinate files. An entry is an edge, and its value the
// weight, so every field and symmetry reads alike.
//
// The size line may be a comment, as Network Repository has it.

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

void CheckBanner(const FileLine& place, std::string_view words) {
  const std::string_view object = TakeWord(words);
  const std::string_view layout = TakeWord(words);
  if (IsKeyword(object, "vector") || IsKeyword(layout, "array")) {
    place.Fail(
        "this is a vector or a dense array; only a Matrix Market "
        "coordinate matrix holds a graph");
  }
}

struct MatrixSize {
  uint64_t rows;
  uint64_t columns;
  uint64_t entries;
};

std::optional<MatrixSize> SizeIn(std::string_view line) {
  const auto rows = ParseWholeNumber(TakeWord(line));
  const auto columns = ParseWholeNumber(TakeWord(line));
  const auto entries = ParseWholeNumber(TakeWord(line));
  if (!line.empty() || !rows || !columns || !entries) return std::nullopt;
  return MatrixSize{*rows, *columns, *entries};
}

// The size in the last comment, where Network Repository puts it, unless the
// first row is a size that fits the entries.
std::optional<MatrixSize> CommentedSize(const Sample& sample) {
  std::optional<MatrixSize> commented;
  std::vector<std::string_view> rows;
  for (const std::string_view line : sample.lines) {
    if (Banner(line)) rows.clear();
    if (line.empty()) continue;
    if (!line.starts_with('%')) {
      rows.push_back(line);
    } else if (rows.empty()) {
      const auto size = SizeIn(
          line.substr(std::min(line.find_first_not_of('%'), line.size())));
      if (size) commented = size;
    }
  }
  if (!commented) return std::nullopt;
  // KONECT counts the edges first.
  if (commented->rows != commented->columns &&
      commented->columns == commented->entries)
    std::swap(commented->rows, commented->entries);
  const auto first = rows.empty() ? std::nullopt : SizeIn(rows[0]);
  if (!first) return commented;
  if (first->rows == commented->rows && first->entries == commented->entries)
    return std::nullopt;
  const bool fits =
      std::all_of(rows.begin() + 1, rows.end(), [&](std::string_view row) {
        return ParseWholeNumber(TakeWord(row)) <= first->rows &&
               ParseWholeNumber(TakeWord(row)) <= first->columns;
      });
  const bool counted = sample.complete ? first->entries == rows.size() - 1
                                       : first->entries >= rows.size();
  return fits && counted ? std::nullopt : commented;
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

LoadedGraph ReadMatrixMarket(TextInput& input, const LoadOptions& options) {
  WeightLog weights(options);
  const Sample sample(input);
  const auto commented = CommentedSize(sample);
  const auto top = sample.Rows("", kTitleRows + 1);
  bool in_title = std::any_of(top.begin(), top.end(),
                              [](auto row) { return Banner(row).has_value(); });
  std::optional<NumberedEdges> edges;
  uint64_t declared = 0;
  const FileLine end = ForEachLine(input, [&](Line& line) {
    if (const auto banner = Banner(line.rest()); banner && in_title) {
      CheckBanner(line, *banner);
      in_title = false;
    }
    if (in_title || line.done() || line.rest().starts_with('%')) return;
    if (edges) return edges->Read(line, weights);

    const auto size = commented ? commented : SizeIn(line.rest());
    if (!size) {
      line.Fail("the size line 'rows columns entries' is missing; found " +
                Quoted(line.rest()));
    }
    RequireSquare(line, size->rows, size->columns);
    edges.emplace(line, size->rows);
    declared = size->entries;
    if (commented) edges->Read(line, weights);
  });
  if (!edges) end.Fail("the size line 'rows columns entries' is missing");
  edges->Expect(end, declared, "entries");
  return std::move(weights).Apply(end.file, std::move(*edges).Build("mtx"));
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
