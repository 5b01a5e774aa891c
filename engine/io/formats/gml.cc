// GML: nested lists of keys and values.

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/edges/weight_log.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/formats/node_names.h>

namespace lockstep::formats {
namespace {

class GmlTokens {
 public:
  GmlTokens(const std::string& file, std::string_view text)
      : place_{file, 1}, rest_(text) {}

  const FileLine& place() const { return place_; }

  // A bracket, a word, or a string with its quotes. Empty at the end.
  std::string_view Next() {
    Take(rest_.find_first_not_of(kSpace));
    while (rest_.starts_with('#')) {
      Take(rest_.find_first_of("\r\n"));
      Take(rest_.find_first_not_of(kSpace));
    }
    if (rest_.starts_with('[') || rest_.starts_with(']')) return Take(1);
    if (!rest_.starts_with('"')) return Take(rest_.find_first_of(" \t\r\n[]"));
    const size_t close = rest_.find('"', 1);
    return Take(close == std::string_view::npos ? close : close + 1);
  }

  // The next token, inside a list.
  std::string_view NextInList() {
    const std::string_view token = Next();
    if (token.empty())
      place_.Fail("the file ends inside a list; it is cut short");
    return token;
  }

  // Calls visit(key, first token of the value) for each pair up to the end of
  // the open list. If the value is a list, `visit` must read all of it.
  template <class Visit>
  void ForEachPair(const Visit& visit) {
    for (std::string_view key = NextInList(); key != "]"; key = NextInList()) {
      const std::string_view value = NextInList();
      if (key == "[" || key[0] == '"' || value == "]") {
        place_.Fail("expected a key and a value, but found " + Quoted(key) +
                    " " + Quoted(value));
      }
      visit(key, value);
    }
  }

  void SkipValue(std::string_view first) {
    for (int depth = first == "[" ? 1 : 0; depth > 0;) {
      const std::string_view token = NextInList();
      depth += token == "[" ? 1 : token == "]" ? -1 : 0;
      if (depth > kDeepestNesting) {
        place_.Fail(absl::StrCat("lists are nested more than ", kDeepestNesting,
                                 " deep"));
      }
    }
  }

 private:
  static constexpr std::string_view kSpace = " \t\r\n";

  std::string_view Take(size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    if (!rest_.empty())
      place_.line += std::count(taken.begin(), taken.end(), '\n');
    return taken;
  }

  FileLine place_;
  std::string_view rest_;
};

std::string GmlId(std::string_view value) {
  if (value == "[") return "";
  if (value[0] == '"') return std::string(value.substr(1, value.size() - 2));
  const auto number = ParseWholeNumber(value);
  return number ? std::to_string(*number) : std::string(value);
}

void ReadGmlGraph(GmlTokens& tokens, NamedEdges& edges, NodeNames& names,
                  WeightLog& weights) {
  std::vector<std::pair<std::string_view, std::string_view>> attributes;
  tokens.ForEachPair([&](std::string_view kind, std::string_view list) {
    const bool node = IsKeyword(kind, "node");
    if (list != "[" || (!node && !IsKeyword(kind, "edge")))
      return tokens.SkipValue(list);
    const FileLine start = tokens.place();
    std::string id;
    std::string source;
    std::string target;
    tokens.ForEachPair([&](std::string_view key, std::string_view value) {
      if (IsKeyword(key, "id")) id = GmlId(value);
      if (IsKeyword(key, "source")) source = GmlId(value);
      if (IsKeyword(key, "target")) target = GmlId(value);
      if (node && value != "[") attributes.emplace_back(key, value);
      if (!node && weights.wanted())
        weights.Offer(key, value[0] == '"' ? GmlId(value) : std::string(value));
      tokens.SkipValue(value);
    });
    node ? edges.AddNode(start, id) : edges.AddEdge(start, source, target);
    if (!node) weights.AddOffered(start, source, target);
    for (const auto& [key, value] : attributes) {
      if (names.Wants(key)) names.Add(id, key, WithoutEntities(GmlId(value)));
    }
    attributes.clear();
  });
}

// Moves past the next "graph [", if it comes within so many tokens.
bool FindGmlGraph(GmlTokens& tokens, uint64_t within) {
  std::string_view before;
  for (auto token = tokens.Next(); !token.empty() && within-- > 0;
       token = tokens.Next()) {
    if (token == "[" && IsKeyword(before, "graph")) return true;
    before = token;
  }
  return false;
}

}  // namespace

bool IsGml(const Sample& sample) {
  const std::string no_name;
  GmlTokens tokens(no_name, sample.text);
  const auto rows = sample.Rows("%#", 1);
  // A first row of numbers is data, whatever comes later.
  return !rows.empty() && !absl::ascii_isdigit(rows[0][0]) &&
         FindGmlGraph(tokens, 100);
}

LoadedGraph ReadGml(TextInput& input, const LoadOptions& options) {
  const CountedVector<char> text = ReadWholeText(input);
  GmlTokens tokens(input.name(), {text.data(), text.size()});
  NamedEdges edges;
  NodeNames names(options, {"label", "name"});
  WeightLog weights(options);
  uint64_t graphs = 0;
  while (FindGmlGraph(tokens, text.size())) {
    ++graphs == 1 ? ReadGmlGraph(tokens, edges, names, weights)
                  : tokens.SkipValue("[");
  }
  if (graphs == 0) tokens.place().Fail("there is no 'graph [' in the file");
  return names.Apply(
      input.name(),
      std::move(weights).Apply(
          input.name(), std::move(edges).Build(input.name(), "gml", graphs)));
}

}  // namespace lockstep::formats
