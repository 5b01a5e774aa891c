#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/lines.h>
#include <lockstep/engine/io/write.h>

namespace lockstep {
namespace {

void AppendCells(const Output& output, const Labels& labels, NodeIndex node,
                 std::string& line) {
  for (const Column& column : output.columns) {
    line += '\t';
    if (!column.Has(node)) continue;
    if (column.kind == Column::Kind::kNode) {
      AppendField(labels, column.values[node], line);
    } else {
      line += column.Text(node, labels);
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
    if (output.edges && !output.set) {
      for (const auto& [a, b] : output.edges->pairs) {
        line.clear();
        AppendField(labels, a, line);
        AppendField(labels, b, line += '\t');
        file.Write(line += '\n');
      }
      return file.status();
    }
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

std::vector<std::string> OutputWarnings(const Output& output,
                                        const Labels& labels,
                                        const std::string& path) {
  if (labels.all_integers() || !IsAmong(tables::ExtensionOf(path), ".csv .tsv"))
    return {};
  for (NodeIndex node = 0; node < labels.size(); ++node) {
    if (output.set && !output.set->Contains(node)) continue;
    if (IsFormula(labels.Text(node)))
      return {FormulaWarning(labels.Text(node))};
  }
  return {};
}

}  // namespace lockstep
