#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/io/fields.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/write.h>

namespace lockstep {
namespace {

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
    const formats::Format& chosen = format.empty()
                                        ? formats::FormatForPath(file.path())
                                        : formats::WritableFormat(format);
    std::vector<std::string> warnings = chosen.write(graph, file);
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
