// Pajek: "*Vertices N", then sections of edges. A node's id is its number.
//
// Those are *Edges, *Arcs, their lists and *Matrix. Any other is skipped.

#include <algorithm>
#include <optional>
#include <utility>

#include <absl/strings/numbers.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/formats/node_names.h>
#include <lockstep/engine/io/formats/numbered_edges.h>

namespace lockstep::formats {
namespace {

class PajekReader {
 public:
  explicit PajekReader(const LoadOptions& options)
      : names_(options, {"label"}), weights_(options) {}

  void Read(Line& line) {
    if (line.done() || line.rest().starts_with('%')) return;
    if (line.rest().starts_with('*')) return StartSection(line);
    // "2:" before an edge names its relation.
    if (section_ == Section::kPairs && line.Peek().ends_with(':')) line.Word();
    if (section_ == Section::kVertices) ReadVertex(line);
    if (section_ == Section::kUnknown && IsInteger(line.Word()) &&
        IsInteger(line.Word()))
      skipped_ = unknown_;
    if (section_ == Section::kPairs) ReadPair(line);
    if (section_ == Section::kLists) ReadList(line);
    if (section_ == Section::kMatrix) ReadCells(line);
  }

  LoadedGraph Finish(const FileLine& end) && {
    if (!edges_) end.Fail("the header '*Vertices N' is missing");
    CheckMatrixEnded(end);
    LoadedGraph loaded = std::move(*edges_).Build("pajek");
    if (networks_ > 1)
      loaded.warnings.push_back(OnlyFirstGraph(end.file, networks_));
    if (!has_edge_section_) {
      loaded.warnings.push_back(
          end.file + " has no section of edges; it may be cut short");
    }
    if (!skipped_.empty()) {
      loaded.warnings.push_back(
          "the section " + Quoted(skipped_) + " of " + end.file +
          " was skipped; if its rows are edges, call it *Edges");
    }
    return names_.Apply(end.file,
                        std::move(weights_).Apply(end.file, std::move(loaded)));
  }

 private:
  enum class Section { kIgnored, kUnknown, kVertices, kPairs, kLists, kMatrix };

  void StartSection(Line& line) {
    CheckMatrixEnded(line);
    const std::string_view word = line.Word();
    const auto is = [&](const char* a, const char* b = " ") {
      return IsKeyword(word, a) || IsKeyword(word, b);
    };
    section_ = Section::kIgnored;
    // A partition or a vector has a "*Vertices" of its own.
    if (std::exchange(in_values_, false) && is("*vertices")) return;
    if (is("*network")) {
      networks_ += edges_ ? 1 : 0;
      return;
    }
    if (is("*vertices") && !edges_) {
      edges_.emplace(line, line.Number("the number of vertices"));
      // A two-mode network numbers its second kind of node after its first.
      first_mode_ = std::min<uint64_t>(
          ParseWholeNumber(line.Word()).value_or(0), edges_->nodes());
      section_ = Section::kVertices;
    }
    if (networks_ > 1 || is("*vertices")) return;
    if (is("*edges", "*arcs")) {
      section_ = Section::kPairs;
    } else if (is("*edgeslist", "*arcslist")) {
      section_ = Section::kLists;
    } else if (is("*matrix")) {
      section_ = Section::kMatrix;
    } else if (is("*partition", "*vector") || is("*permutation", "*cluster") ||
               is("*hierarchy")) {
      in_values_ = !is("*cluster", "*hierarchy");
      return;
    } else {
      section_ = Section::kUnknown;
      unknown_ = word;
      return;
    }
    if (!edges_) line.Fail("the header '*Vertices N' is missing");
    has_edge_section_ = true;
    cells_ = 0;
  }

  void ReadVertex(Line& line) {
    const uint64_t number = line.Number("a vertex's number");
    edges_->Index(line, number);
    std::string_view name = line.rest();
    const bool quoted = name.starts_with('"');
    name.remove_prefix(quoted ? 1 : 0);
    name = name.substr(0, name.find_first_of(quoted ? "\"" : " \t"));
    names_.Add(std::to_string(number), "label", WithoutEntities(name));
  }

  void ReadPair(Line& line) {
    const auto [a, b] = edges_->Read(line);
    if (!weights_.wanted()) return;
    // How to draw the edge may follow its weight.
    const std::string_view rest = line.rest();
    weights_.Add(
        {a, b,
         weights_.Parse(line, rest.substr(0, rest.find_first_of(" \t")))});
  }

  void ReadList(Line& line) {
    if (weights_.wanted()) line.Fail("a list of neighbours has no weights");
    const NodeIndex node =
        edges_->Index(line, line.Number("a vertex's number"));
    while (!line.done()) {
      // A minus sign only hides the line in Pajek's drawings.
      const std::string_view word = line.Word();
      Line neighbor(line, word.substr(word.starts_with('-') ? 1 : 0));
      edges_->Add({node, edges_->Index(line, neighbor.Number("a neighbour"))});
    }
  }

  uint64_t Columns() const { return edges_->nodes() - first_mode_; }
  uint64_t Cells() const {
    return (first_mode_ != 0 ? first_mode_ : Columns()) * Columns();
  }

  void ReadCells(Line& line) {
    for (; !line.done(); ++cells_) {
      const std::string_view word = line.Word();
      double value = 0;
      if (!absl::SimpleAtod({word.data(), word.size()}, &value)) {
        line.Fail("a matrix entry must be a number, not " + Quoted(word));
      }
      if (cells_ == Cells()) line.Fail("the matrix has too many entries");
      if (value == 0) continue;
      const auto a = static_cast<NodeIndex>(cells_ / Columns());
      const auto b = static_cast<NodeIndex>(first_mode_ + cells_ % Columns());
      edges_->Add({a, b});
      if (weights_.wanted()) weights_.Add({a, b, weights_.Parse(line, word)});
    }
  }

  void CheckMatrixEnded(const FileLine& place) const {
    if (section_ == Section::kMatrix && cells_ != Cells()) {
      place.Fail("the matrix has too few entries; it may be cut short");
    }
  }

  std::optional<NumberedEdges> edges_;
  NodeNames names_;
  WeightLog weights_;
  std::string unknown_;  // The last section that is not Pajek's own.
  std::string skipped_;  // Such a section with rows that look like edges.
  bool in_values_ = false;
  Section section_ = Section::kIgnored;
  uint64_t first_mode_ = 0;
  uint64_t cells_ = 0;
  uint64_t networks_ = 1;
  bool has_edge_section_ = false;
};

}  // namespace

bool IsPajek(const Sample& sample) {
  auto rows = sample.Rows("%#", kTitleRows + 2);
  // Other sections may come first.
  if (std::ranges::any_of(rows, [](auto row) { return row.starts_with('*'); }))
    rows = sample.Rows("%#", tables::kSampledRows);
  return std::any_of(rows.begin(), rows.end(), [](std::string_view row) {
    return IsKeyword(TakeWord(row), "*vertices");
  });
}

LoadedGraph ReadPajek(TextInput& input, const LoadOptions& options) {
  PajekReader reader(options);
  const FileLine end =
      ForEachLine(input, [&](Line& line) { reader.Read(line); });
  return std::move(reader).Finish(end);
}

}  // namespace lockstep::formats
