// DIMACS, DIMACS9 and PACE: a line "p KIND NODES EDGES", then an edge a line,
// after "e", after "a" or bare. Comments start with "c".
//
// The header of a .col or .clq file may count each edge once or twice.

#include <algorithm>
#include <optional>

#include <absl/strings/ascii.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/numbered_edges.h>

namespace lockstep::formats {
namespace {

bool IsProblemLine(std::string_view line) {
  return IsKeyword(TakeWord(line), "p") && !ParseWholeNumber(TakeWord(line)) &&
         ParseWholeNumber(TakeWord(line)) && ParseWholeNumber(TakeWord(line));
}

bool IsTaggedEdge(std::string_view line) {
  const std::string_view tag = TakeWord(line);
  return (IsKeyword(tag, "e") || IsKeyword(tag, "a")) &&
         ParseWholeNumber(TakeWord(line)) && ParseWholeNumber(TakeWord(line));
}

class DimacsReader {
 public:
  explicit DimacsReader(const LoadOptions& options) : weights_(options) {}

  void Read(Line& line) {
    if (line.done()) return;
    const char tag = absl::ascii_tolower(line.rest()[0]);
    if (tag == 'c' || tag == '%' || tag == '#') return;
    if (!edges_) return ReadHeader(line);
    if (absl::ascii_isdigit(tag)) {
      edges_->Read(line, weights_);
      return;
    }
    const std::string_view word = line.Word();
    if (IsKeyword(word, "e") || IsKeyword(word, "a")) {
      format_ = tag == 'e' ? "dimacs" : "dimacs9";
      edges_->Read(line, weights_);
    } else if (word.size() != 1 ||
               std::string_view("ndvx").find(tag) == std::string_view::npos) {
      // Those four describe nodes and parameters.
      line.Fail("a line cannot start with " + Quoted(word));
    }
  }

  LoadedGraph Finish(const FileLine& end) && {
    if (!edges_) end.Fail(kNoHeader);
    // Colouring instances count each edge once or twice, in the header and in
    // the lines, in every combination.
    const uint64_t count = edges_->count();
    if (format_ != "dimacs" || (2 * count != declared_ && count < declared_)) {
      edges_->Expect(end, declared_, "edges");
    }
    return std::move(weights_).Apply(end.file,
                                     std::move(*edges_).Build(format_.c_str()));
  }

 private:
  static constexpr const char* kNoHeader =
      "the header 'p KIND NODES EDGES' is missing";

  void ReadHeader(Line& line) {
    if (IsTaggedEdge(line.rest())) line.Fail(kNoHeader);
    if (!IsKeyword(line.Word(), "p")) return;  // A title.
    const std::string_view kind = line.Word();
    for (const char* other : {"cnf", "wcnf", "hs", "htd", "ocr"}) {
      if (IsKeyword(kind, other)) {
        line.Fail("a problem of the kind " + Quoted(kind) +
                  " is not a plain graph");
      }
    }
    if (IsKeyword(kind, "edge") || IsKeyword(kind, "col")) format_ = "dimacs";
    if (IsKeyword(kind, "sp")) format_ = "dimacs9";
    edges_.emplace(line, line.Number("the number of nodes"));
    declared_ = line.Number("the number of edges");
  }

  std::optional<NumberedEdges> edges_;
  WeightLog weights_;
  uint64_t declared_ = 0;
  std::string format_ = "pace";
};

}  // namespace

bool IsDimacs(const Sample& sample) {
  const auto rows = sample.Rows("cC%#", 20);
  const auto title_end =
      rows.begin() + static_cast<int>(std::min(rows.size(), kTitleRows + 1));
  if (std::any_of(rows.begin(), title_end, IsProblemLine)) return true;
  // Tagged edges without a header are not a star around the node "e".
  return rows.size() > kTitleRows + 1 &&
         std::all_of(title_end, rows.end(), IsTaggedEdge) &&
         (sample.extension == ".col" || sample.extension == ".clq" ||
          sample.extension == ".gr" || rows.size() == 20);
}

LoadedGraph ReadDimacs(TextInput& input, const LoadOptions& options) {
  DimacsReader reader(options);
  const FileLine end =
      ForEachLine(input, [&](Line& line) { reader.Read(line); });
  return std::move(reader).Finish(end);
}

}  // namespace lockstep::formats
