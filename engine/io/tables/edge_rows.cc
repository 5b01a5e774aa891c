// A quoted cell may span lines, unless it is a label. Among blanks, "(0, 1)" is
// one label. A header that is repeated further down is skipped. Under a table's
// header, "#tag,b" is a row; elsewhere it is a comment, with a warning if it
// looks like an edge of the graph. A node that is only in a loop is kept, and
// an empty end is an error unless the user lets such rows be skipped.
#include <algorithm>
#include <array>
#include <utility>

#include <lockstep/engine/base/spelling.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/tables/edge_rows.h>
#include <lockstep/engine/io/text/numbers.h>

namespace lockstep::tables {
namespace {

// Reads any row of one block.
class RowReader {
 public:
  RowReader(const EdgeLayout& layout, LabeledEdges& edges, size_t worker,
            RowNotes& notes)
      : layout_(layout), edges_(edges), worker_(worker), notes_(notes) {}

  // Returns how many lines the row takes up.
  uint64_t Read(std::string_view row, uint64_t number) {
    if (row.starts_with("\xef\xbb\xbf")) row.remove_prefix(3);
    const std::string_view trimmed = TrimBlanks(row);
    if (IsIgnored(trimmed) && IsComment(trimmed)) return 1;
    if (trimmed == layout_.header) return CountLines(row);

    std::array<std::string_view, 2> ends;
    std::array<bool, 2> missing = {};
    // Among blanks, the cells after the ends are not looked at.
    bool spans_lines =
        layout_.separator == kBlanks && !layout_.row_separators.empty();
    const auto& weights = layout_.weights;
    const size_t last = std::max({layout_.columns[0], layout_.columns[1],
                                  weights ? weights->column : 0,
                                  layout_.filter.condition.value_or(0)});
    bool tied = !layout_.filter.condition;
    weight_.clear();
    std::string_view rest = row;
    // Later columns matter only if a quote in them could hide the line's end.
    for (size_t column = 0;
         !rest.empty() &&
         (column <= last || (layout_.separator != kBlanks &&
                             rest.find('"') != std::string_view::npos));
         ++column) {
      if (layout_.separator == kBlanks && StartsRemark(rest)) break;
      const size_t end = column == layout_.columns[0]   ? 0
                         : column == layout_.columns[1] ? 1
                                                        : 2;
      const Field field = TakeField(rest, layout_.separator, storage_[end]);
      if (!field.error.empty())
        throw LineError{number, std::string(field.error)};
      spans_lines |= field.spans_lines;
      if (weights && column == weights->column) weight_ = field.text;
      if (column == layout_.filter.condition) tied = IsTie(field.text, number);
      if (end == 2) continue;
      if (field.spans_lines)
        throw LineError{
            number, "the label " + Quoted(field.text) + " holds a line break"};
      missing[end] = IsMissing(field);
      ends[end] = Label(field, end, number);
    }
    const bool lacks_end = ends[0].empty() || ends[1].empty();
    if (lacks_end && !layout_.filter.skip_empty) {
      ReadWithoutEnds(row, ends[0].empty() && ends[1].empty(), number);
    } else if (lacks_end || !tied) {
      for (const size_t end : {0, 1}) {
        if (!ends[end].empty() && !missing[end]) AddNode(ends[end]);
      }
    } else if (missing[0] || missing[1]) {
      ++notes_.missing_ends;
      if (missing[0] != missing[1]) AddNode(ends[missing[0] ? 1 : 0]);
    } else {
      edges_.Add(worker_, ends[0], ends[1]);
      if (weights)
        AddWeight(ends,
                  weights->in_dictionary ? DictionaryEntry(row, weights->name)
                                         : weight_,
                  number);
    }
    return spans_lines ? CountLines(row) : 1;
  }

 private:
  // For a line that is empty or starts like a comment.
  bool IsComment(std::string_view line) {
    if (line.size() < 2 || IsBlank(line[1])) return true;
    if (layout_.hash_rows)
      return line.find(layout_.separator) == std::string_view::npos;
    if (layout_.literal || (layout_.numeric && layout_.separator == kBlanks))
      return true;
    const Cells cells = SplitRow(line, layout_.separator, layout_.width + 1);
    if (cells.size() == layout_.width && cells.size() > 1 &&
        !cells[0].empty() &&
        !(layout_.numeric && IsDecimal(cells[0].substr(1)))) {
      ++notes_.row_like_comments;
      notes_.AddComment(std::string(line));
    }
    return true;
  }

  // Among numbers, NA is no label. Among words it may be one.
  bool IsMissing(const Field& field) {
    if (field.quoted || !IsMissingValue(field.text) || layout_.literal ||
        (layout_.codes && field.text == "NA")) {
      return false;
    }
    notes_.missing.emplace(field.text);
    return layout_.numeric;
  }

  static bool IsTie(std::string_view text, uint64_t number) {
    if (const auto truth = TruthOf(text)) return *truth;
    throw LineError{
        number,
        "the column that " + Spell("columns") +
            " names after if= must hold numbers, or TRUE and FALSE, not " +
            Quoted(text)};
  }

  void AddWeight(const std::array<std::string_view, 2>& ends,
                 std::string_view text, uint64_t number) {
    std::string problem;
    const auto weight = notes_.weights.Parse(text, problem);
    if (!weight) throw LineError{number, problem};
    notes_.weights.Add(ends[0], ends[1], *weight);
  }

  void AddNode(std::string_view label) {
    edges_.Add(worker_, label, label);
    ++notes_.lone_nodes;
  }

  void ReadWithoutEnds(std::string_view row, bool neither, uint64_t number) {
    if (HasOnlyEmptyFields(row, layout_.separator)) return;
    const size_t column = layout_.node_column.value_or(0);
    const Cells cells = SplitRow(row, layout_.separator, column + 1);
    if (neither && layout_.node_column && column < cells.size() &&
        !cells[column].empty() &&
        cells[column].find_first_of("\r\n") == std::string::npos) {
      return AddNode(Respelt(cells[column]).value_or(cells[column]));
    }

    const bool lone = layout_.separator == kBlanks ||
                      row.find(layout_.separator) == std::string_view::npos;
    const std::string skip =
        "if such a row is a node without an edge, give " +
        Spell("columns", layout_.column_names + ",skip-empty") +
        " and, if it is a title, put # before it";
    std::string cause = "the line is " + Quoted(row) + "; ";
    if (lone && SplitRow(row, layout_.separator, 2).size() == 1 &&
        CountWords(row.substr(0, row.find(" #"))) > 1) {
      cause +=
          "it lacks the separator of the other rows, so give it that, or "
          "put # before it if it is a title or a header";
    } else if (!lone) {
      cause = "one is empty in " + Quoted(row) + "; " + skip;
    } else if (layout_.lists) {
      cause += "if a row is a node and its neighbours, give " +
               Spell("format", "adjlist");
    } else {
      cause += skip;
    }
    throw LineError{number, "an edge needs two labels, but " + cause};
  }

  std::string_view Label(const Field& field, size_t end, uint64_t number) {
    std::string_view label = field.text;
    if (layout_.numeric && !field.quoted) {
      if (auto plain = Respelt(label)) {
        constexpr size_t kExactDigits = 15;
        if (plain->size() > kExactDigits && label.size() < plain->size()) {
          throw LineError{number,
                          "the ID " + Quoted(label) +
                              " has been rounded, so nodes may have merged"};
        }
        label = storage_[end] = *std::move(plain);
      }
    }
    if (layout_.bipartite && !label.empty())
      label = storage_[end] = SideLabel(end, label);
    return label;
  }

  const EdgeLayout& layout_;
  LabeledEdges& edges_;
  size_t worker_;
  RowNotes& notes_;
  std::array<std::string, 3> storage_;
  std::string weight_;
};

}  // namespace

void RowNotes::AddComment(std::string comment) {
  constexpr size_t kMostComments = 64;
  comments.insert(std::move(comment));
  if (comments.size() > kMostComments) comments.erase(--comments.end());
}

void RowNotes::Merge(const RowNotes& other) {
  lone_nodes += other.lone_nodes;
  missing_ends += other.missing_ends;
  missing.insert(other.missing.begin(), other.missing.end());
  row_like_comments += other.row_like_comments;
  for (const std::string& comment : other.comments) AddComment(comment);
}

uint64_t ReadEdgeRows(std::string_view block, const EdgeLayout& layout,
                      LabeledEdges& edges, size_t worker, RowNotes& notes) {
  const bool quotes = !layout.row_separators.empty() &&
                      block.find('"') != std::string_view::npos;
  RowReader reader(layout, edges, worker, notes);
  for (uint64_t number = 0;;) {
    number += TakePlainRows(block, layout, edges, worker);
    if (block.empty()) return number;
    number += reader.Read(
        quotes ? TakeRow(block, layout.row_separators) : TakeLine(block),
        number);
  }
}

}  // namespace lockstep::tables
