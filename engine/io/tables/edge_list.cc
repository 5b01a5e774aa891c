#include <algorithm>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/tables/edge_list.h>
#include <lockstep/engine/io/tables/edge_rows.h>

namespace lockstep::tables {
namespace {

// A list cannot show that it is cut short, but its comments may.
void WarnOfCounts(const EdgeLayout& layout, const std::string& file,
                  LoadedGraph& loaded) {
  const uint64_t rows =
      loaded.graph.edges() + loaded.dropped_loops + loaded.dropped_repeats;
  // An undirected graph may be counted in both directions and listed in one.
  if (rows < layout.declared_rows && 2 * rows != layout.declared_rows) {
    loaded.warnings.push_back(
        absl::StrCat(file, " has ", rows, " edges, but a comment in it says ",
                     layout.declared_rows, "; it may be cut short"));
  }
  if (rows > 3 && layout.possible_counts[1] == rows - 1 &&
      layout.possible_counts[0] + 2 >= loaded.graph.nodes()) {
    loaded.warnings.push_back("the first row of " + file +
                              " was read as an edge; if it counts the nodes "
                              "and edges, put # before it");
  }
}

// Whether a node and its one neighbour are joined to nothing else.
bool IsInLoneEdge(const Graph& graph, NodeIndex node) {
  return graph.degree(node) == 1 && graph.degree(graph.neighbors(node)[0]) == 1;
}

// A header that was read as an edge is joined to nothing else.
void WarnOfStrayHeader(const EdgeLayout& layout, const std::string& file,
                       LoadedGraph& loaded) {
  const Graph& graph = loaded.graph;
  const Labels& labels = graph.labels();
  if (layout.literal || graph.max_degree() < 2) return;
  const auto zero = labels.Find("0");
  if (layout.possible_numbering && zero && IsInLoneEdge(graph, *zero)) {
    loaded.warnings.push_back("the first row of " + file +
                              " was read as an edge; if it is a header of "
                              "column numbers, give " +
                              Spell("columns", "0,1"));
  }
  if (labels.all_integers()) return;
  std::vector<NodeIndex> words;
  for (NodeIndex node = 0; node < graph.nodes() && words.size() < 3; ++node) {
    if (!IsInteger(labels.Text(node))) words.push_back(node);
  }
  if (words.size() == 2 && IsInLoneEdge(graph, words[0]) &&
      graph.neighbors(words[0])[0] == words[1]) {
    loaded.warnings.push_back(
        file + " has an edge between " + Quoted(labels.Text(words[0])) +
        " and " + Quoted(labels.Text(words[1])) +
        " among numbers; if it is a header, put # before it");
  }
}

void WarnOfMissingValues(const RowNotes& notes, const std::string& file,
                         LoadedGraph& loaded) {
  if (notes.missing.empty()) return;
  const std::string word = Quoted(*notes.missing.begin());
  loaded.warnings.push_back(
      notes.missing_ends > 0
          ? absl::StrCat(file, " has a missing value such as ", word, " in ",
                         notes.missing_ends, " of its rows, which give no edge")
          : word + " in " + file +
                " was read as a node; if it is a missing value, remove its "
                "rows, and "
                "if it is a label, put it in double quotes");
}

// A comment that has the cells of a row is likely one if it names a node, and
// is no edge that was commented out.
std::string DoubtComments(const RowNotes& notes, const EdgeLayout& layout,
                          const LoadedGraph& loaded) {
  const auto is_node = [&](size_t side, std::string_view label) {
    return loaded.graph.labels()
        .Find(layout.bipartite ? SideLabel(side, label) : std::string(label))
        .has_value();
  };
  const bool many = layout.separator != kBlanks &&
                    notes.row_like_comments > 1 &&
                    notes.row_like_comments >= loaded.graph.edges();
  for (const std::string& comment : notes.comments) {
    const Cells cells = SplitRow(comment, layout.separator);
    if (is_node(0, cells[0].substr(1))) continue;
    if (many || is_node(0, cells[0]) || is_node(1, cells[1]) ||
        (cells[1].starts_with('#') && cells[1].size() > 1 &&
         cells[1][1] != '#')) {
      return absl::StrCat(
          notes.row_like_comments, " of its lines, such as ", Quoted(comment),
          ", look like edges but were dropped as comments; put a label "
          "that starts with # or % in double quotes");
    }
  }
  return "";
}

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
  uint64_t isolated = 0;
  std::string line;
  for (NodeIndex node = 0; node < graph.nodes() && file.status().ok(); ++node) {
    isolated += graph.degree(node) == 0 ? 1 : 0;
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
  if (isolated == 0) return {};
  return {absl::StrCat("an edge list cannot hold isolated nodes, so ", isolated,
                       " of the ", graph.nodes(), " nodes ",
                       isolated == 1 ? "is" : "are", " left out")};
}

}  // namespace

LoadedGraph ReadEdgeList(TextInput& input, const LoadOptions& options) {
  const EdgeLayout layout = FindEdgeLayout(input, options);
  input.SkipLines(layout.header_lines);
  input.KeepRowsWhole(layout.row_separators);
  LabeledEdges edges(ThreadCount());
  std::vector<RowNotes> workers(ThreadCount());
  for (RowNotes& worker : workers) worker.weights = WeightLog(options);
  input.Parse(ThreadCount(), [&](std::string_view block, size_t worker) {
    return ReadEdgeRows(block, layout, edges, worker, workers[worker]);
  });
  RowNotes notes;
  WeightLog weights(options);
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
  const std::string comments = DoubtComments(notes, layout, loaded);
  if (loaded.graph.nodes() == 0) {
    FailInput(file + " holds no graph: " +
              (comments.empty() ? "it has no line with an edge" : comments));
  }
  if (!comments.empty()) loaded.warnings.push_back(file + ": " + comments);
  if (!layout.warning_if_sparse.empty() &&
      loaded.graph.edges() <= loaded.graph.nodes())
    loaded.warnings.push_back(layout.warning_if_sparse);
  WarnOfCounts(layout, file, loaded);
  WarnOfStrayHeader(layout, file, loaded);
  WarnOfMissingValues(notes, file, loaded);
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
