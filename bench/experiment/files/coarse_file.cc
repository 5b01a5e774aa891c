#include <algorithm>

#include <absl/strings/str_join.h>

#include <lockstep/bench/experiment/files/coarse_file.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/contract.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/write.h>

namespace lockstep::experiment {
namespace {

const Algorithm& RequireClusters(const Algorithm& algorithm) {
  if (!algorithm.cluster_column.empty()) return algorithm;
  std::vector<std::string> names;
  for (const Algorithm* other : Algorithms()) {
    if (!other->cluster_column.empty()) names.push_back(other->name);
  }
  FailInput(
      "coarse",
      algorithm.name + " has no clusters for " + Spell("coarse") +
          (names.empty() ? "" : "; these do: " + absl::StrJoin(names, ", ")));
}

}  // namespace

CoarseFile::CoarseFile(const std::string& path, const Algorithm& algorithm)
    : algorithm_(RequireClusters(algorithm)), file_(path) {
  formats::FormatForPath(path);
}

std::vector<std::string> CoarseFile::Write(const Graph& graph,
                                           const Output& output) {
  const auto column = std::ranges::find(
      output.columns, algorithm_.cluster_column, &Column::name);
  if (column == output.columns.end() || column->kind != Column::Kind::kNode) {
    FailModel(algorithm_.name + " declares clusters, but has no column " +
              Quoted(algorithm_.cluster_column) + " of nodes");
  }
  const Graph coarse = Contract(graph, column->values);
  std::vector<std::string> warnings;
  file_.Write([&](OutputFile& file) {
    const auto lost = WriteGraph(coarse, "", file);
    if (lost.ok()) warnings = *lost;
    file.Flush();
    return lost.status();
  });
  for (std::string& warning : warnings) {
    warning.insert(0, Spell("coarse") + ": ")
        .append("; a .graphml file keeps all");
  }
  return warnings;
}

}  // namespace lockstep::experiment
