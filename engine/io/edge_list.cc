#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/edge_layout.h>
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
uint64_t TakeSmallEdges(std::string_view& block, char separator,
                        EdgeAppender& edges) {
  if (std::endian::native != std::endian::little) return 0;
  const char other = separator == kBlanks ? '\t' : separator;
  const char* line = block.data();
  uint64_t lines = 0;
  for (;; ++lines) {  // The padding stops it at the end of the block.
    const char* next = line;
    const NodeIndex a = TakeDigits(next);
    if (*next != separator && *next != other) break;
    for (++next; *next == ' ' || (*next == '\t' && separator == kBlanks);)
      ++next;
    const NodeIndex b = TakeDigits(next);
    if ((a | b) >= LabeledEdges::kSmallIntegers) break;
    if (*next != '\n') {
      if (*next != separator && *next != other && *next != '\r') break;
      while (!IsLineEnd(*next) && *next != '"') ++next;
      if (*next == '"') break;
      if (next[0] == '\r' && next[1] == '\n') ++next;
    }
    edges.Add({a, b});
    line = next + 1;
  }
  block.remove_prefix(line - block.data());
  return lines;
}

// Reads any row of one block.
class RowReader {
 public:
  RowReader(const EdgeLayout& layout, LabeledEdges& edges, size_t worker)
      : layout_(layout), edges_(edges), worker_(worker) {}

  void Read(std::string_view line, uint64_t number) {
    if (layout_.Ignores(line)) return;
    std::array<std::string_view, 2> ends;
    const size_t last = std::max(layout_.columns[0], layout_.columns[1]);
    std::string_view rest = line;
    // Later columns matter only if a quote in them could hide the line's end.
    for (size_t column = 0;
         !rest.empty() &&
         (column <= last || (layout_.separator != kBlanks &&
                             rest.find('"') != std::string_view::npos));
         ++column) {
      // "#tag" is a label here, but "# note" is a comment.
      if (layout_.separator == kBlanks && IsIgnored(rest) &&
          (rest.size() < 2 || IsBlank(rest[1]))) {
        break;
      }
      const size_t end = column == layout_.columns[0]   ? 0
                         : column == layout_.columns[1] ? 1
                                                        : 2;
      const Field field = TakeField(rest, layout_.separator, storage_[end]);
      if (!field.error.empty())
        throw LineError{number, std::string(field.error)};
      if (end < 2) ends[end] = Label(field, end, number);
    }
    if (ends[0].empty() || ends[1].empty()) {
      throw LineError{
          number, "an edge needs two labels, but the line is " + Quoted(line)};
    }
    edges_.Add(worker_, ends[0], ends[1]);
  }

 private:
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
    if (layout_.bipartite && !label.empty()) {
      label = storage_[end] =
          (end == 0 ? "left:" : "right:") + std::string(label);
    }
    return label;
  }

  const EdgeLayout& layout_;
  LabeledEdges& edges_;
  size_t worker_;
  std::array<std::string, 3> storage_;
};

uint64_t ParseBlock(std::string_view block, const EdgeLayout& layout,
                    LabeledEdges& edges, size_t worker) {
  const bool fast =
      layout.columns[0] + layout.columns[1] == 1 && !layout.bipartite;
  RowReader reader(layout, edges, worker);
  for (uint64_t number = 0;; ++number) {
    if (fast)
      number +=
          TakeSmallEdges(block, layout.separator, edges.SmallEdges(worker));
    if (block.empty()) return number;
    reader.Read(TakeLine(block), number);
  }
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

std::vector<std::string> WriteRows(const Graph& graph, char separator,
                                   OutputFile& file) {
  uint64_t isolated = 0;
  std::string line;
  for (NodeIndex node = 0; node < graph.nodes() && file.status().ok(); ++node) {
    isolated += graph.degree(node) == 0 ? 1 : 0;
    line.clear();
    AppendField(graph.labels(), node, line);
    line += separator;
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

}  // namespace

LoadedGraph ReadEdgeList(TextInput& input, const LoadOptions& options) {
  const EdgeLayout layout = FindEdgeLayout(input, options);
  input.SkipLines(layout.header_lines);
  LabeledEdges edges(ThreadCount());
  input.Parse(ThreadCount(), [&](std::string_view block, size_t worker) {
    return ParseBlock(block, layout, edges, worker);
  });
  BuiltGraph built = std::move(edges).Build();
  if (built.graph.nodes() == 0) {
    FailInput(input.name() + " holds no graph: it has no line with an edge");
  }
  LoadedGraph loaded = {std::move(built.graph), layout.format,
                        built.dropped_loops, built.dropped_repeats,
                        layout.warnings};
  WarnOfCounts(layout, input.name(), loaded);
  return loaded;
}

std::vector<std::string> WriteEdgeList(const Graph& graph, OutputFile& file) {
  if (!graph.labels().all_integers())
    file.Write(std::string(kNoHeaderComment) + '\n');
  return WriteRows(graph, '\t', file);
}

std::vector<std::string> WriteCsv(const Graph& graph, OutputFile& file) {
  file.Write("Source,Target\n");
  return WriteRows(graph, ',', file);
}

std::vector<std::string> WriteTsv(const Graph& graph, OutputFile& file) {
  file.Write("Source\tTarget\n");
  return WriteRows(graph, '\t', file);
}

}  // namespace lockstep
