// Adjacency lists: a row for each node, with its neighbours after it. NetworkX
// writes "1 2 3", and people write "1: 2, 3" or "1 -> [2, 3]".

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include <absl/container/flat_hash_set.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/tables/heading.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::formats {
namespace {

using tables::Cells;

struct ListStyle {
  char separator;
  std::string_view mark;  // What follows each row's node, if anything.
  size_t titles = 0;      // Rows to skip.
  bool numeric = false;
};

// Where `mark` follows a row's node, or npos. A row of labels such as GO:0001
// has several colons.
size_t FindMark(std::string_view row, std::string_view mark) {
  const size_t at = row.find(mark);
  if (at == 0 || at == std::string_view::npos) return std::string_view::npos;
  const std::string_view node = row.substr(0, at);
  const std::string_view rest = row.substr(at + mark.size());
  const bool marks =
      mark != ":" || (rest.empty() || IsBlank(rest[0]) || rest[0] == '[' ||
                      rest.find(':') == std::string_view::npos);
  // An edge may have attributes such as {'weight': 2}, or a remark.
  const bool one_node =
      node.find_first_of(",;\t{#\"") == std::string_view::npos &&
      (CountWords(node) == 1 || !IsDecimal(node.substr(0, node.find(' '))));
  return marks && one_node &&
                 rest.find(mark == ":" ? ": " : mark) == std::string_view::npos
             ? at
             : std::string_view::npos;
}

// The node, then its neighbours.
Cells SplitList(std::string_view row, const ListStyle& style) {
  Cells labels;
  char separator = style.separator;
  if (!style.mark.empty()) {
    const size_t at = FindMark(row, style.mark);
    if (at == std::string_view::npos) return {std::string(row)};
    labels.emplace_back(TrimBlanks(row.substr(0, at)));
    row = TrimBlanks(row.substr(at + style.mark.size()));
    if (row.ends_with(',') || row.ends_with(';')) row.remove_suffix(1);
    if ((row.starts_with('[') && row.ends_with(']')) ||
        (row.starts_with('{') && row.ends_with('}'))) {
      row = row.substr(1, row.size() - 2);
    }
    if (style.numeric || separator != ',') separator = kBlanks;
  }
  for (std::string& cell : tables::SplitRow(row, separator)) {
    if (!style.numeric) {
      if (!cell.empty()) labels.push_back(std::move(cell));
      continue;
    }
    for (std::string_view words = cell; !words.empty();) {
      const std::string_view word = TakeWord(words);
      if (!word.empty())
        labels.push_back(Respelt(word).value_or(std::string(word)));
    }
  }
  for (std::string& label : labels) {
    if (!style.mark.empty() && label.size() > 2 && label[0] == '\'' &&
        label.back() == '\'')
      label = label.substr(1, label.size() - 2);
  }
  return labels;
}

ListStyle StyleOf(const tables::Table& table) {
  ListStyle style = {table.separator()};
  const auto all_from = [&](size_t top, const auto& test) {
    return 2 * top <= table.size() &&
           std::ranges::all_of(table.From(top), test,
                               &tables::Table::Row::text);
  };
  for (size_t top = 0; top < table.TopRows() && style.mark.empty(); ++top) {
    for (const std::string_view mark : {":", "->"}) {
      if (!all_from(top, [&](auto row) {
            return FindMark(row, mark) != std::string_view::npos;
          }))
        continue;
      const bool commas = !all_from(top, [](auto row) {
        return row.find(',') == std::string_view::npos;
      });
      style = {commas ? ',' : kBlanks, mark, top};
    }
  }
  ListStyle numeric = style;
  numeric.numeric = true;
  for (; numeric.titles < table.TopRows(); ++numeric.titles) {
    if (all_from(numeric.titles, [&](auto row) {
          return std::ranges::all_of(SplitList(row, numeric), IsInteger);
        })) {
      return numeric;
    }
    if (!style.mark.empty() || IsDecimal(table.Cell(numeric.titles, 0))) break;
  }
  return style;
}

// What the sampled rows amount to, if they are lists.
struct ListShape {
  explicit ListShape(const tables::Table& table) : style(StyleOf(table)) {
    for (const auto& row : table.From(style.titles)) {
      Cells labels = SplitList(row.text, style);
      if (labels.empty()) continue;
      widths.insert(labels.size());
      rows.push_back(std::move(labels));
    }
    for (const Cells& row : rows) nodes.insert(row[0]);
    absl::flat_hash_set<std::pair<std::string_view, std::string_view>> arcs;
    for (const Cells& row : rows) {
      for (size_t i = 1; i < row.size(); ++i) {
        ++neighbors;
        labels_only &= style.numeric ||
                       (!IsDecimal(row[i]) && row[i][0] != '{') ||
                       nodes.contains(row[i]);
        if (!nodes.contains(row[i])) continue;
        ++known;
        if (row[i] != row[0]) arcs.emplace(row[0], row[i]);
        first_is_named |= row[i] == rows[0][0];
        first_is_linked |= row[i] == rows[0][0] || &row == rows.data();
      }
    }
    mirrored =
        arcs.size() >= 6 && std::ranges::all_of(arcs, [&](const auto& arc) {
          return arcs.contains({arc.second, arc.first});
        });
  }

  ListStyle style;
  std::vector<Cells> rows;
  std::set<size_t> widths;
  tables::WordSet nodes;  // Those that have a row.
  size_t neighbors = 0;
  size_t known = 0;  // Neighbours that have a row.
  bool labels_only = true;
  bool mirrored = false;  // Whether those that have a row list each other.
  bool first_is_named = false;
  bool first_is_linked = false;
};

// NetworkX writes the time in a comment.
bool HasTimeComment(const Sample& sample) {
  return std::ranges::any_of(
      sample.Rows("", 3), [](auto row) { return row.starts_with("# GMT "); });
}

bool IsFromNetworkX(const Sample& sample) {
  return sample.extension == ".adjlist" || HasTimeComment(sample);
}

// Whether neighbours have rows, but the second word of a row never has, so that
// it may belong to the first.
bool HasSurnames(const ListShape& shape) {
  if (shape.style.numeric || shape.style.separator != kBlanks ||
      !shape.style.mark.empty() || 3 * shape.known < shape.neighbors) {
    return false;
  }
  size_t seconds = 0;
  for (const Cells& row : shape.rows) {
    if (row.size() < 2) continue;
    if (shape.nodes.contains(row[1])) return false;
    ++seconds;
  }
  return seconds >= 4;
}

}  // namespace

bool StartsWithHub(const Sample& sample) {
  if (sample.head.size() == sample.text.size() ||
      tables::HasUsualHeader(sample.table)) {
    return false;
  }
  size_t longest = 0;
  bool shorter = false;
  for (std::string_view rest = sample.head; !rest.empty();) {
    const std::string_view row = TrimBlanks(TakeLine(rest));
    if (IsIgnored(row)) continue;
    // A short last row may be the end of a file that is cut short.
    if (shorter) return true;
    // Quotes or braces show a long text, or attributes, beside an edge.
    if (row.find_first_of("\"{") != std::string_view::npos) break;
    const size_t words = CountWords(row);
    shorter = longest > tables::kSampledRows && 2 * words < longest;
    longest = std::max(longest, words);
  }
  return false;
}

bool IsAdjacencyList(const Sample& sample) {
  const tables::Table& table = sample.table;
  if (tables::HasUsualHeader(table)) return false;
  const bool hinted = IsFromNetworkX(sample);
  if (table.size() < 2 && !hinted) return false;
  const ListShape shape(table);
  if (shape.rows.empty()) return hinted;
  const bool keyed = shape.nodes.size() == shape.rows.size();
  const size_t widest = *shape.widths.rbegin();
  if (hinted && (keyed || shape.widths.size() > 1)) return true;
  if (shape.style.mark == ":") {
    // Without a blank after it, a colon may be part of a label.
    const bool spaced =
        table[table.size() / 2].text.find(": ") != std::string_view::npos;
    return shape.labels_only && (keyed || widest == 2) &&
           (spaced || shape.style.numeric ||
            2 * shape.known >= shape.neighbors);
  }
  if (shape.style.mark == "->") {
    // With one label after each arrow it is an edge list, whose columns can be
    // chosen.
    return shape.labels_only &&
           (widest == 2 ? table.Width(shape.style.titles) != 3
                        : keyed && (shape.widths.size() > 1 || shape.mirrored ||
                                    shape.style.separator == ','));
  }
  if (!keyed || !shape.labels_only || widest < 3) return false;
  // A first row such as "7 11" may count the nodes and edges.
  if (shape.rows[0].size() < 3 && !shape.first_is_named &&
      ParseWholeNumber(shape.rows[0][0]) == shape.rows.size() - 1) {
    return false;
  }
  const bool closed = shape.known == shape.neighbors;
  if (shape.mirrored && (closed || !table.complete())) return true;
  // Each neighbour may have a weight after it.
  if (std::ranges::all_of(shape.widths,
                          [](size_t width) { return width % 2 == 1; }) &&
      !(closed && shape.widths.contains(1))) {
    return false;
  }
  if (sample.extension == ".adj") return shape.widths.size() > 1;
  if (closed && shape.widths.contains(1)) return true;
  return shape.widths.size() > 2 &&
         (2 * shape.known >= shape.neighbors ||
          (shape.style.numeric && !table.complete()));
}

LoadedGraph ReadAdjacencyList(TextInput& input, const LoadOptions& options) {
  const Sample sample(input);
  const ListShape shape(sample.table);
  const ListStyle& style = shape.style;
  Warnings warnings;
  if (options.format.empty() && sample.table.complete() &&
      shape.rows.size() > 2 && !style.numeric && style.mark.empty() &&
      !shape.first_is_linked && !IsFromNetworkX(sample)) {
    warnings.push_back("the first row of " + input.name() +
                       " was read as a node and its neighbours; if it is a "
                       "title, put # before it");
  }
  if (options.format.empty() && sample.table.complete() && shape.known == 0 &&
      !style.mark.empty() && !style.numeric && shape.rows.size() > 2) {
    warnings.push_back(
        input.name() +
        " was read as an adjacency list, though no neighbour has a row of its "
        "own; " +
        Spell("format", "adjlist") + " says that it is one");
  }
  // NetworkX gives each node one row.
  const bool row_each = HasTimeComment(sample);
  const bool split_labels = row_each ? shape.nodes.size() != shape.rows.size()
                                     : options.format.empty() &&
                                           sample.table.complete() &&
                                           HasSurnames(shape);
  uint64_t rows = 0;
  input.SkipLines(sample.table.LinesAbove(style.titles));
  LabeledEdges edges(1);
  ForEachRow(input, [&](const FileLine& place, std::string_view row) {
    CheckFields(place, row, style.separator);
    const Cells labels = SplitList(row, style);
    ++rows;
    if (labels.size() == 1) edges.AddNode(labels[0]);
    for (size_t i = 1; i < labels.size(); ++i)
      edges.Add(0, labels[0], labels[i]);
  });
  LoadedGraph loaded = BuildLabeled(std::move(edges), input.name(), "adjlist");
  if (split_labels || (row_each && rows != loaded.graph.nodes())) {
    warnings.push_back(
        input.name() +
        " does not have one row for each node, so it may be cut "
        "short or have blanks inside its labels; put such labels "
        "in double quotes");
  }
  loaded.warnings = std::move(warnings);
  return loaded;
}

}  // namespace lockstep::formats
