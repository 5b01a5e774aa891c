#include <filesystem>

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/edge_list.h>
#include <lockstep/engine/io/fields.h>
#include <lockstep/engine/io/write.h>

namespace lockstep {
namespace {

// Other programs would misread an edge list under one of these names.
void RefuseMisleadingName(const std::string& path) {
  const std::string extension =
      absl::AsciiStrToLower(std::filesystem::path(path).extension().string());
  for (const char* other :
       {".mtx", ".metis", ".graphml", ".gml", ".dot", ".gv", ".net", ".col",
        ".csv", ".json", ".g6", ".gz", ".bz2", ".xz", ".zst", ".zip"}) {
    if (extension != other) continue;
    FailInput(absl::StrCat("cannot write ", Printable(path), " as ", extension,
                           ": only plain edge lists are written, so use a "
                           "name such as graph.txt"));
  }
}

void AppendCells(const Output& output, const Labels& labels, NodeIndex node,
                 std::string& line) {
  for (const Column& column : output.columns) {
    line += '\t';
    const uint32_t value = column.values[node];
    if (value == Column::kNone) continue;
    if (column.kind == Column::Kind::kNode) {
      AppendField(labels, value, line);
    } else {
      absl::StrAppend(&line, value);
    }
  }
}

}  // namespace

absl::StatusOr<std::vector<std::string>> WriteGraph(const Graph& graph,
                                                    std::string_view format,
                                                    OutputFile& file) {
  return Guarded([&]() -> absl::StatusOr<std::vector<std::string>> {
    if (format.empty()) {
      RefuseMisleadingName(file.path());
    } else if (format != "edgelist") {
      FailInput("cannot write the format " + Quoted(format) +
                "; the formats are: edgelist");
    }
    std::vector<std::string> warnings = WriteEdgeList(graph, file);
    if (!file.status().ok()) return file.status();
    return warnings;
  });
}

absl::Status WriteOutput(const Output& output, const Labels& labels,
                         OutputFile& file) {
  return Guarded([&] {
    std::string line;
    for (NodeIndex node = 0; node < labels.size(); ++node) {
      if (output.set && !output.set->Contains(node)) continue;
      line.clear();
      AppendField(labels, node, line);
      if (!output.set) AppendCells(output, labels, node, line);
      file.Write(line += '\n');
    }
    return file.status();
  });
}

}  // namespace lockstep
