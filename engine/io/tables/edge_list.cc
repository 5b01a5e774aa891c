#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/io/tables/edge_list.h>
#include <lockstep/engine/io/tables/edge_rows.h>

namespace lockstep::tables {
namespace {

// Quotes what an edge list would take for a missing value or for its header.
void AppendEnd(const Labels& labels, NodeIndex node, bool header,
               std::string& line) {
  const size_t start = line.size();
  AppendField(labels, node, line);
  if (labels.all_integers()) return;
  const std::string_view label(line.data() + start, line.size() - start);
  if (header && (IsMissingValue(label) || label == "Source"))
    line.replace(start, std::string::npos, QuotedField(label));
}

std::vector<std::string> WriteRows(const Graph& graph, char separator,
                                   bool header, OutputFile& file) {
  if (header) file.Write(std::string("Source") + separator + "Target\n");
  std::vector<std::string> warnings;
  uint64_t isolated = 0;
  std::string line;
  for (NodeIndex node = 0; node < graph.nodes() && file.status().ok(); ++node) {
    if (graph.degree(node) == 0) {
      ++isolated;
      continue;
    }
    // The tables with a header are those for spreadsheets.
    if (header && warnings.empty() && !graph.labels().all_integers() &&
        IsFormula(graph.labels().Text(node))) {
      warnings.push_back(FormulaWarning(graph.labels().Text(node)));
    }
    line.clear();
    AppendEnd(graph.labels(), node, header, line);
    line += separator;
    const size_t prefix = line.size();
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (neighbor < node) continue;
      line.resize(prefix);
      AppendEnd(graph.labels(), neighbor, header, line);
      file.Write(line += '\n');
    }
  }
  if (isolated == 0) return warnings;
  warnings.push_back(absl::StrCat(
      "an edge list cannot hold isolated nodes, so ", isolated, " of the ",
      graph.nodes(), " nodes ", isolated == 1 ? "is" : "are", " left out"));
  return warnings;
}

}  // namespace

LoadedGraph ReadEdgeList(TextInput& input, const LoadOptions& options) {
  const EdgeLayout layout = FindEdgeLayout(input, options);
  input.SkipLines(layout.header_lines);
  input.KeepRowsWhole(layout.row_separators);
  LabeledEdges edges(ThreadCount());
  std::vector<RowNotes> workers(ThreadCount());
  WeightLog weights(options);
  weights.set_separator(layout.separator);
  for (RowNotes& worker : workers) worker.weights = weights;
  input.Parse(ThreadCount(), [&](std::string_view block, size_t worker) {
    return ReadEdgeRows(block, layout, edges, worker, workers[worker]);
  });
  RowNotes notes;
  for (RowNotes& worker : workers) {
    notes.Merge(worker);
    weights.Merge(std::move(worker.weights));
  }
  BuiltGraph built = std::move(edges).Build();
  LoadedGraph loaded = {.graph = std::move(built.graph),
                        .format = layout.format,
                        .dropped_loops = built.dropped_loops - notes.lone_nodes,
                        .dropped_repeats = built.dropped_repeats,
                        .warnings = layout.warnings,
                        .columns = layout.column_names,
                        .bipartite = options.bipartite};
  const std::string& file = input.name();
  CheckPlausible(layout, notes, file, loaded);
  if (!layout.weights) return loaded;
  return std::move(weights).Apply(file, std::move(loaded),
                                  layout.weights->name);
}

std::vector<std::string> WriteEdgeList(const Graph& graph, OutputFile& file) {
  if (!graph.labels().all_integers())
    file.Write(std::string(kNoHeaderComment) + '\n');
  return WriteRows(graph, '\t', false, file);
}

std::vector<std::string> WriteCsv(const Graph& graph, OutputFile& file) {
  return WriteRows(graph, ',', true, file);
}

std::vector<std::string> WriteTsv(const Graph& graph, OutputFile& file) {
  return WriteRows(graph, '\t', true, file);
}

}  // namespace lockstep::tables
