// graph6 and sparse6: one graph a line, six bits a character.

#include <algorithm>
#include <optional>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/formats/numbered_edges.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::formats {
namespace {

class SixBits {
 public:
  explicit SixBits(std::string_view text) : text_(text) {}

  static bool CanHold(std::string_view text) {
    return !text.empty() && std::all_of(text.begin(), text.end(), [](char c) {
      return c >= 63 && c <= 126;
    });
  }

  uint64_t remaining() const { return 6 * text_.size() - position_; }

  // The highest bit comes first. Past the end there are zeros.
  uint64_t Take(uint32_t width) {
    uint64_t value = 0;
    for (; width > 0; --width) {
      value <<= 1;
      if (remaining() == 0) continue;
      value |= (text_[position_ / 6] - 63) >> (5 - position_ % 6) & 1;
      ++position_;
    }
    return value;
  }

  uint64_t TakeNodeCount() {
    const uint64_t first = Take(6);
    if (first != 63) return first;
    const uint64_t second = Take(6);
    return second != 63 ? second << 12 | Take(12) : Take(36);
  }

  // Whether what is left is the upper triangle of so many nodes.
  bool HoldsTriangle(uint64_t nodes) const {
    return nodes <= kMaxNodes &&
           remaining() / 6 == CeilDiv(nodes * (nodes - 1) / 2, 6);
  }

 private:
  std::string_view text_;
  uint64_t position_ = 0;
};

std::string_view WithoutHeader(std::string_view line) {
  for (const std::string_view header : {">>graph6<<", ">>sparse6<<"}) {
    if (IsKeyword(line.substr(0, header.size()), header))
      line.remove_prefix(header.size());
  }
  return TrimBlanks(line);
}

void ReadTriangle(const FileLine& place, SixBits& bits, NumberedEdges& edges) {
  if (!bits.HoldsTriangle(edges.nodes())) {
    place.Fail(
        absl::StrCat("the line has the wrong length for a graph6 graph of ",
                     edges.nodes(), " nodes; it may be cut short"));
  }
  for (NodeIndex b = 1; b < edges.nodes(); ++b) {
    for (NodeIndex a = 0; a < b; ++a) {
      if (bits.Take(1) != 0) edges.Add({a, b});
    }
  }
}

// Each item may move a cursor on by one, then either jumps it forward or joins
// it to an earlier node.
void ReadSparseItems(SixBits& bits, NumberedEdges& edges) {
  const uint32_t width = std::max(1U, CeilLog2(edges.nodes()));
  for (uint64_t cursor = 0; bits.remaining() > width;) {
    cursor += bits.Take(1);
    const uint64_t other = bits.Take(width);
    if (other > cursor) {
      cursor = other;
    } else if (cursor < edges.nodes()) {
      edges.Add(
          {static_cast<NodeIndex>(other), static_cast<NodeIndex>(cursor)});
    }
  }
}

}  // namespace

bool IsGraph6(const Sample& sample) {
  const auto rows = sample.Rows("#%", kTitleRows + 1);
  if (rows.empty()) return false;
  if (sample.extension == ".g6" || sample.extension == ".s6") {
    if (CountWords(rows.back()) == 1) return true;
  }
  if (WithoutHeader(rows[0]) != rows[0]) return true;
  return std::all_of(rows.begin(), rows.end(), [&](std::string_view row) {
    if (row[0] == ':') return SixBits::CanHold(row.substr(1));
    SixBits bits(row);
    return SixBits::CanHold(row) &&
           (bits.HoldsTriangle(bits.TakeNodeCount()) || row[0] == '~');
  });
}

LoadedGraph ReadGraph6(TextInput& input, const LoadOptions& /*options*/) {
  std::optional<LoadedGraph> first;
  uint64_t graphs = 0;
  const FileLine end = ForEachLine(input, [&](Line& line) {
    std::string_view text = WithoutHeader(line.rest());
    // No graph holds a space, so such a line is a title.
    if (IsIgnored(text) || CountWords(text) > 1 || ++graphs > 1) return;
    const bool sparse = text[0] == ':';
    if (sparse) text.remove_prefix(1);
    if (!SixBits::CanHold(text))
      line.Fail("this is neither graph6 nor sparse6");
    SixBits bits(text);
    NumberedEdges edges(line, bits.TakeNodeCount(), 0);
    sparse ? ReadSparseItems(bits, edges) : ReadTriangle(line, bits, edges);
    first = std::move(edges).Build(sparse ? "sparse6" : "graph6");
  });
  if (!first) end.Fail("there is no graph in the file");
  if (graphs > 1) first->warnings.push_back(OnlyFirstGraph(end.file, graphs));
  return *std::move(first);
}

}  // namespace lockstep::formats
