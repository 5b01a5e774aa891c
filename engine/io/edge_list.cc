#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/edge_list.h>
#include <lockstep/engine/io/fields.h>
#include <lockstep/engine/io/labeled_edges.h>

namespace lockstep {
namespace {

// Reads up to eight digits in one word and moves past them. Returns kNoNode if
// there are none, or a leading zero, which must stay part of the label.
inline NodeIndex TakeDigits(const char*& next) {
  constexpr uint64_t kBytes = 0x0101010101010101;
  uint64_t word = 0;
  static_assert(sizeof(word) <= kBlockPadding);
  std::memcpy(&word, next, sizeof(word));
  word ^= '0' * kBytes;
  const uint64_t others = ((word + 0x76 * kBytes) | word) & (0x80 * kBytes);
  const uint32_t digits = std::countr_zero(others) / 8;
  if (digits == 0 || ((word & 0xff) == 0 && digits > 1)) return kNoNode;
  next += digits;
  // Neighbouring digits merge into pairs, fours and the whole.
  word <<= 64 - 8 * digits;
  word = (word * (1 + (10 << 8)) >> 8) & 0x00ff00ff00ff00ff;
  word = (word * (1 + (100 << 16)) >> 16) & 0x0000ffff0000ffff;
  return static_cast<NodeIndex>(word * (1 + (10000ULL << 32)) >> 32);
}

// Takes lines for as long as they start with two small integers, as nearly all
// lines of large files do. Returns how many it took.
uint64_t TakeSmallEdges(std::string_view& block, EdgeAppender& edges) {
  if (std::endian::native != std::endian::little) return 0;
  const char* line = block.data();
  uint64_t lines = 0;
  for (;; ++lines) {  // The padding stops it at the end of the block.
    const char* next = line;
    const NodeIndex a = TakeDigits(next);
    if (!IsBlank(*next)) break;
    while (IsBlank(*++next)) {
    }
    const NodeIndex b = TakeDigits(next);
    if ((a | b) >= LabeledEdges::kSmallIntegers) break;
    if (*next != '\n') {
      if (!IsBlank(*next) && *next != '\r') break;
      while (!IsLineEnd(*next)) ++next;
      if (next[0] == '\r' && next[1] == '\n') ++next;
    }
    edges.Add({a, b});
    line = next + 1;
  }
  block.remove_prefix(line - block.data());
  return lines;
}

uint64_t ParseBlock(std::string_view block, LabeledEdges& edges,
                    size_t worker) {
  EdgeAppender& small = edges.SmallEdges(worker);
  std::array<std::string, 2> storage;
  for (uint64_t number = 0;; ++number) {
    number += TakeSmallEdges(block, small);
    if (block.empty()) return number;
    const std::string_view line = TrimBlanks(TakeLine(block));
    if (IsIgnored(line)) continue;
    std::string_view rest = line;
    const auto take = [&](std::string& room) {
      const Field field = TakeField(rest, room);
      if (field.error.empty()) return field.text;
      throw LineError{number, std::string(field.error)};
    };
    const std::string_view a = take(storage[0]);
    // "#tag" is a label here, but "# note" is a comment.
    if (IsIgnored(rest) && (rest.size() < 2 || IsBlank(rest[1]))) {
      throw LineError{number,
                      "an edge needs two labels with a space or a tab between "
                      "them, but the line is " +
                          Quoted(line)};
    }
    edges.Add(worker, a, take(storage[1]));
  }
}

}  // namespace

BuiltGraph ReadEdgeList(TextInput& input) {
  LabeledEdges edges(ThreadCount());
  input.Parse(ThreadCount(), [&](std::string_view block, size_t worker) {
    return ParseBlock(block, edges, worker);
  });
  BuiltGraph built = std::move(edges).Build();
  if (built.graph.nodes() == 0) {
    FailInput(input.name() + " holds no graph: it has no line with an edge");
  }
  return built;
}

std::vector<std::string> WriteEdgeList(const Graph& graph, OutputFile& file) {
  uint64_t isolated = 0;
  std::string line;
  for (NodeIndex node = 0; node < graph.nodes() && file.status().ok(); ++node) {
    isolated += graph.degree(node) == 0 ? 1 : 0;
    line.clear();
    AppendField(graph.labels(), node, line);
    line += '\t';
    const size_t prefix = line.size();
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (neighbor < node) continue;
      line.resize(prefix);
      AppendField(graph.labels(), neighbor, line);
      file.Write(line += '\n');
    }
  }
  if (isolated == 0) return {};
  return {absl::StrCat("an edge list cannot hold isolated nodes, so ", isolated,
                       " of the ", graph.nodes(), " nodes ",
                       isolated == 1 ? "is" : "are", " left out")};
}

}  // namespace lockstep
