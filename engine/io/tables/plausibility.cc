#include <algorithm>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/tables/edge_rows.h>

namespace lockstep::tables {
namespace {

// Whether nine tenths of all pairs are joined, which leaves room for answers
// that are missing, or every pair of nodes of two kinds.
bool JoinsAllPairs(const Graph& graph) {
  const uint64_t nodes = graph.nodes();
  const uint64_t side = graph.degree(0);
  bool two_kinds =
      side > 1 && nodes - side > 1 && graph.edges() == side * (nodes - side);
  for (NodeIndex node = 0; node < nodes && two_kinds; ++node)
    two_kinds =
        graph.degree(node) == side || graph.degree(node) == nodes - side;
  return two_kinds || graph.edges() >= nodes * (nodes - 1) / 2 * 9 / 10;
}

// The number of components with an edge if each is a star, and else 0.
uint64_t CountOnlyStars(const Graph& graph) {
  if (graph.edges() >= graph.nodes()) return 0;
  uint64_t stars = 0;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const auto row = graph.neighbors(node);
    if (row.size() == 1)
      stars += graph.degree(row[0]) == 1 && node < row[0] ? 1 : 0;
    if (row.size() < 2) continue;
    if (std::ranges::any_of(row,
                            [&](NodeIndex v) { return graph.degree(v) > 1; }))
      return 0;
    ++stars;
  }
  return stars;
}

// Few networks have no edges, all edges, or only stars, but other tables give
// just these. The least sizes spare small examples, which do so by chance.
std::string DoubtShape(const EdgeLayout& layout, const RowNotes& notes,
                       const std::string& file, const LoadedGraph& loaded) {
  const Graph& graph = loaded.graph;
  const std::string choose =
      Spell("columns") + " says which columns hold the ends";
  if (graph.edges() == 0) {
    return file + " gives no edges, since " +
           (loaded.dropped_loops == 0
                ? "each of its rows was skipped"
                : "its rows have the same label at both ends; " + choose);
  }
  if (graph.edges() >= 5 && JoinsAllPairs(graph)) {
    const std::string start = file + " joins all pairs of nodes, or nearly; ";
    if (!layout.without_zeros.empty()) {
      return start + "if a 0 beside a pair means that it is no edge, give " +
             Spell("columns", layout.without_zeros);
    }
    if (graph.nodes() > 8 && layout.width > 2 && !layout.weights &&
        !layout.chosen)
      return start + "it may be a table of distances or correlations";
  }
  if (layout.chosen || layout.bipartite) return "";
  const uint64_t rows = graph.edges() + loaded.dropped_loops +
                        loaded.dropped_repeats + notes.lone_nodes;
  if (rows >= 5 && graph.edges() <= 2 && layout.width > 2 &&
      graph.labels().Find("0") && graph.labels().Find("1")) {
    return file + " has hardly any labels but 0 and 1, so it may be a matrix";
  }
  if (graph.edges() <= graph.nodes() && !layout.warning_if_sparse.empty())
    return layout.warning_if_sparse;
  const uint64_t stars = layout.named_ends ? 0 : CountOnlyStars(graph);
  // One star among further columns may come of a column that never changes.
  if (stars > (layout.width > 2 && !layout.numeric ? 0 : 1) &&
      (graph.edges() >= 3 * stars || graph.edges() >= 20)) {
    return file +
           " gives only stars, so it may be a table of nodes and classes; " +
           choose;
  }
  return "";
}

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
                "rows, and if it is a label, put it in double quotes");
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

}  // namespace

void CheckPlausible(const EdgeLayout& layout, const RowNotes& notes,
                    const std::string& file, LoadedGraph& loaded) {
  const std::string comments = DoubtComments(notes, layout, loaded);
  if (loaded.graph.nodes() == 0) {
    FailInput(file + " holds no graph: " +
              (comments.empty() ? "it has no line with an edge" : comments));
  }
  if (!comments.empty()) loaded.warnings.push_back(file + ": " + comments);
  const std::string shape = DoubtShape(layout, notes, file, loaded);
  if (!shape.empty()) loaded.warnings.push_back(shape);
  WarnOfCounts(layout, file, loaded);
  WarnOfStrayHeader(layout, file, loaded);
  WarnOfMissingValues(notes, file, loaded);
}

}  // namespace lockstep::tables
