#include <algorithm>
#include <charconv>
#include <limits>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/families/spec.h>

namespace lockstep {
namespace {

constexpr uint64_t kLargest = std::numeric_limits<uint64_t>::max();

std::vector<std::string_view> Split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (size_t begin = 0; begin <= text.size();) {
    const size_t end = std::min(text.find(separator, begin), text.size());
    parts.push_back(text.substr(begin, end - begin));
    begin = end + 1;
  }
  return parts;
}

std::string_view AfterColon(std::string_view text) {
  return text.substr(text.find(':') + 1);
}

}  // namespace

Spec::Spec(std::string_view text, const GeneratorInfo& generator)
    : text_(text), syntax_(generator.syntax), body_(AfterColon(text)) {
  if (syntax_.find('=') == std::string_view::npos || body_.empty()) return;
  std::vector<std::string> keys;
  for (const std::string_view pair : Split(AfterColon(syntax_), ',')) {
    keys.emplace_back(pair.substr(0, pair.find('=')));
  }
  std::vector<std::string_view> pairs = Split(body_, ',');
  // As in "random-tree:9,seed=2", one number may come before the keys.
  if (syntax_.find(',') < syntax_.find('=')) {
    body_ = pairs.front();
    pairs.erase(pairs.begin());
  }
  for (const std::string_view pair : pairs) {
    const size_t equals = pair.find('=');
    if (equals == std::string_view::npos) {
      Fail("expected key=value, not " + Quoted(pair));
    }
    const std::string_view key = pair.substr(0, equals);
    if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
      Fail("there is no parameter " + Quoted(key));
    }
    if (Find(key)) Fail(std::string(key) + " is given twice");
    pairs_.push_back({key, pair.substr(equals + 1)});
  }
}

uint64_t Spec::Only(std::string_view name, uint64_t least,
                    uint64_t most) const {
  return Number(name, body_, least, most);
}

std::vector<NodeIndex> Spec::Sides() const {
  constexpr size_t kMostSides = 32;
  std::vector<NodeIndex> sides;
  uint64_t nodes = 1;
  for (const std::string_view side : Split(body_, 'x')) {
    sides.push_back(
        static_cast<NodeIndex>(Number("a side", side, 1, kMaxNodes)));
    nodes *= sides.back();
    if (nodes > kMaxNodes) {
      Fail(absl::StrCat("the sides multiply to more than ", kMaxNodes,
                        " nodes, the most that a graph can have"));
    }
  }
  if (sides.size() < 2 || sides.size() > kMostSides) {
    Fail(absl::StrCat("there must be 2 to ", kMostSides, " sides"));
  }
  return sides;
}

uint64_t Spec::Whole(std::string_view key, uint64_t least,
                     uint64_t most) const {
  return Number(key, Value(key), least, most);
}

double Spec::Real(std::string_view key, uint64_t most) const {
  const std::string_view value = Value(key);
  const char* end = value.data() + value.size();
  double real = 0;
  const auto parsed = std::from_chars(value.data(), end, real);
  const bool in_range = real >= 0 && real <= static_cast<double>(most);
  if (parsed.ec != std::errc() || parsed.ptr != end || !in_range) {
    Fail(absl::StrCat(std::string(key), " must be a number from 0 to ", most,
                      ", not ", Quoted(value)));
  }
  return real;
}

uint64_t Spec::Seed() const {
  return Find("seed") ? Whole("seed", 0, kLargest) : 1;
}

void Spec::RequireBytes(double bytes) const {
  RequireMemory(bytes < 0x1p64 ? static_cast<uint64_t>(bytes) : kLargest,
                "the graph " + Quoted(text_));
}

void Spec::RequireRoomToBuild(uint64_t nodes, uint64_t edges) const {
  RequireBytes(static_cast<double>(nodes) * kBuildBytesPerNode +
               static_cast<double>(edges) * kBuildBytesPerEdge);
}

void Spec::Fail(const std::string& cause) const {
  FailInput(absl::StrCat(Quoted(text_), ": ", cause, " (the form is ",
                         std::string(syntax_), ")"));
}

std::optional<std::string_view> Spec::Find(std::string_view key) const {
  for (const Pair& pair : pairs_) {
    if (pair.key == key) return pair.value;
  }
  return std::nullopt;
}

std::string_view Spec::Value(std::string_view key) const {
  const auto value = Find(key);
  if (!value) Fail(std::string(key) + " is missing");
  return *value;
}

uint64_t Spec::Number(std::string_view name, std::string_view value,
                      uint64_t least, uint64_t most) const {
  const auto number = ParseWholeNumber(value);
  if (!number || *number < least || *number > most) {
    Fail(absl::StrCat(std::string(name), " must be a whole number from ", least,
                      " to ", most, ", not ", Quoted(value)));
  }
  return *number;
}

}  // namespace lockstep
