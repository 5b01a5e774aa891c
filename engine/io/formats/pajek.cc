// Pajek: "*Vertices N", then sections of edges. Nodes go by their numbers.

#include <algorithm>
#include <optional>

#include <absl/strings/numbers.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/formats/numbered_edges.h>

namespace lockstep::formats {
namespace {

class PajekReader {
 public:
  void Read(Line& line) {
    if (line.done() || line.rest().starts_with('%')) return;
    if (line.rest().starts_with('*')) return StartSection(line);
    // "2:" before an edge names its relation.
    if (section_ == Section::kPairs && line.Peek().ends_with(':')) line.Word();
    if (section_ == Section::kVertices)
      edges_->Index(line, line.Number("a vertex's number"));
    if (section_ == Section::kPairs) edges_->Read(line);
    if (section_ == Section::kLists) ReadList(line);
    if (section_ == Section::kMatrix) ReadCells(line);
  }

  LoadedGraph Finish(const Place& end) && {
    if (!edges_) end.Fail("the header '*Vertices N' is missing");
    CheckMatrixEnded(end);
    LoadedGraph loaded = std::move(*edges_).Build("pajek");
    if (networks_ > 1)
      loaded.warnings.push_back(OnlyFirstGraph(end.file, networks_));
    if (!has_edge_section_) {
      loaded.warnings.push_back(
          end.file + " has no section of edges; it may be cut short");
    }
    return loaded;
  }

 private:
  enum class Section { kIgnored, kVertices, kPairs, kLists, kMatrix };

  void StartSection(Line& line) {
    CheckMatrixEnded(line);
    const std::string_view word = line.Word();
    const auto is = [&](const char* a, const char* b = "") {
      return IsKeyword(word, a) || IsKeyword(word, b);
    };
    section_ = Section::kIgnored;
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
               is("*hierarchy", "*description")) {
      return;
    } else {
      line.Fail("there is no section " + Quoted(word) + " in Pajek");
    }
    if (!edges_) line.Fail("the header '*Vertices N' is missing");
    has_edge_section_ = true;
    cells_ = 0;
  }

  void ReadList(Line& line) {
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
      edges_->Add({static_cast<NodeIndex>(cells_ / Columns()),
                   static_cast<NodeIndex>(first_mode_ + cells_ % Columns())});
    }
  }

  void CheckMatrixEnded(const Place& place) const {
    if (section_ == Section::kMatrix && cells_ != Cells()) {
      place.Fail("the matrix has too few entries; it may be cut short");
    }
  }

  std::optional<NumberedEdges> edges_;
  Section section_ = Section::kIgnored;
  uint64_t first_mode_ = 0;
  uint64_t cells_ = 0;
  uint64_t networks_ = 1;
  bool has_edge_section_ = false;
};

}  // namespace

bool IsPajek(const Sample& sample) {
  const auto rows = sample.Rows("%#", kTitleRows + 2);
  return std::any_of(rows.begin(), rows.end(), [](std::string_view row) {
    return IsKeyword(TakeWord(row), "*vertices");
  });
}

LoadedGraph ReadPajek(TextInput& input, const LoadOptions& /*options*/) {
  PajekReader reader;
  const Place end = ForEachLine(input, [&](Line& line) { reader.Read(line); });
  return std::move(reader).Finish(end);
}

}  // namespace lockstep::formats
