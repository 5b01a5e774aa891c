#include <lockstep/engine/base/eight_bytes.h>
#include <lockstep/engine/io/tables/edge_rows.h>

namespace lockstep::tables {
namespace {

static_assert(sizeof(uint64_t) <= kBlockPadding);

// The padding after the block fails every test here, which ends the loops.
class PlainLine {
 public:
  PlainLine(const char* line, char separator)
      : next_(line),
        separator_(separator),
        other_(separator == kBlanks ? '\t' : separator) {}

  const char* next() const { return next_; }

  // Up to eight digits. Returns kNoNode if there are none, or a leading zero,
  // which must stay part of the label.
  NodeIndex TakeSmallInteger() {
    const uint64_t word = LoadEight(next_);
    const uint32_t digits = LeadingDigits(word);
    if (digits == 0 || (*next_ == '0' && digits > 1)) return kNoNode;
    next_ += digits;
    return ValueOfDigits(word, digits);
  }

  // Empty if the label may mean more than it says.
  std::string_view TakeLabel(bool numeric) {
    const char* start = next_;
    const uint64_t separators = static_cast<uint8_t>(separator_) * kEachByte;
    for (uint32_t bytes = 8; bytes == 8; next_ += bytes) {
      const uint64_t word = LoadEight(next_);
      bytes = BytesBefore(MarkBelow(word, '"' + 1) |
                          MarkBelow(word ^ separators, 1));
      if (numeric && LeadingDigits(word) < bytes) return {};
    }
    const std::string_view label(start, next_);
    const bool special = *start == '#' || *start == '%' || *start == '(' ||
                         *start == '\xef' ||
                         (label.size() <= 4 && IsMissingValue(label));
    return special ? std::string_view() : label;
  }

  bool TakeSeparator() {
    if (!AtSeparator()) return false;
    for (++next_; *next_ == ' ' || (*next_ == '\t' && separator_ == kBlanks);) {
      ++next_;
    }
    return true;
  }

  // Skips any further cells, unless a quote could hide the line's end.
  bool TakeEnd() {
    if (*next_ != '\n') {
      if (!AtSeparator() && *next_ != '\r') return false;
      while (!IsLineEnd(*next_) && *next_ != '"') ++next_;
      if (*next_ == '"') return false;
      if (next_[0] == '\r' && next_[1] == '\n') ++next_;
    }
    ++next_;
    return true;
  }

 private:
  bool AtSeparator() const { return *next_ == separator_ || *next_ == other_; }

  const char* next_;
  char separator_;
  char other_;
};

// Each of these returns the next line, or null if it did not take this one.
const char* TakeSmallEdge(PlainLine line, EdgeAppender& edges) {
  const NodeIndex a = line.TakeSmallInteger();
  if (!line.TakeSeparator()) return nullptr;
  const NodeIndex b = line.TakeSmallInteger();
  if ((a | b) >= LabeledEdges::kSmallIntegers || !line.TakeEnd()) {
    return nullptr;
  }
  edges.Add({a, b});
  return line.next();
}

[[gnu::noinline]] const char* TakeLabeledEdge(PlainLine line,
                                              const EdgeLayout& layout,
                                              LabeledEdges& edges,
                                              size_t worker) {
  const std::string_view a = line.TakeLabel(layout.numeric);
  if (a.empty() || layout.header.starts_with(a) || !line.TakeSeparator()) {
    return nullptr;
  }
  const std::string_view b = line.TakeLabel(layout.numeric);
  if (b.empty() || !line.TakeEnd()) return nullptr;
  edges.Add(worker, a, b);
  return line.next();
}

}  // namespace

uint64_t TakePlainRows(std::string_view& block, const EdgeLayout& layout,
                       LabeledEdges& edges, size_t worker) {
  const char separator = layout.separator;
  if (layout.columns[0] + layout.columns[1] != 1 || layout.bipartite ||
      layout.weights || layout.filter.condition || separator == kTwoColons) {
    return 0;
  }
  EdgeAppender& small = edges.SmallEdges(worker);
  const char* line = block.data();
  uint64_t lines = 0;
  for (;; ++lines) {
    const char* next = TakeSmallEdge({line, separator}, small);
    if (next == nullptr && IsLineEnd(*line)) {
      next = line + (line[0] == '\r' && line[1] == '\n' ? 2 : 1);
    }
    if (next == nullptr) {
      next = TakeLabeledEdge({line, separator}, layout, edges, worker);
    }
    if (next == nullptr) break;
    line = next;
  }
  block.remove_prefix(line - block.data());
  return lines;
}

}  // namespace lockstep::tables
