// The AdjacencyGraph of PBBS, Ligra and GBBS: a keyword, n, m, n offsets and m
// neighbours, all from 0. A WeightedAdjacencyGraph ends with m weights.

#include <algorithm>
#include <optional>
#include <utility>

#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/numbered_edges.h>

namespace lockstep::formats {
namespace {

bool IsLigraKeyword(std::string_view word) {
  return IsKeyword(word, "adjacencygraph") ||
         IsKeyword(word, "weightedadjacencygraph");
}

}  // namespace

bool IsLigra(const Sample& sample) {
  return std::ranges::any_of(sample.Rows("#%", kTitleRows + 1), [](auto row) {
    return IsLigraKeyword(TakeWord(row));
  });
}

LoadedGraph ReadLigra(TextInput& input, const LoadOptions& /*options*/) {
  std::string keyword;
  std::optional<uint64_t> nodes;
  std::optional<CompressedRows> rows;
  uint64_t weights = 0;
  const FileLine end =
      ForEachRow(input, [&](const FileLine& place, std::string_view row) {
        Line line(place, row);
        if (keyword.empty()) {
          if (!IsLigraKeyword(line.Peek())) return;
          keyword = LowerCase(line.Word());
        }
        while (!line.done()) {
          if (!nodes) {
            nodes = line.Number("the number of nodes");
          } else if (!rows) {
            const uint64_t arcs = line.Number("the number of edges");
            rows.emplace(line, CompressedRows::Header{*nodes, arcs, 0, false});
            if (keyword.starts_with("weighted")) weights = arcs;
          } else if (!rows->done()) {
            rows->Add(line, line.Number("an offset or a neighbour"));
          } else if (weights-- > 0) {
            line.Word();
          } else {
            line.Fail("there are more numbers than the header declares");
          }
        }
      });
  if (!rows) end.Fail("the header 'AdjacencyGraph NODES EDGES' is missing");
  return std::move(*rows).Build(end, "ligra");
}

}  // namespace lockstep::formats
