// Node-link JSON, as NetworkX and D3 write it:
//
//   {"nodes": [{"id": "a"}, {"id": "b"}],
//    "links": [{"source": "a", "target": "b", "weight": 2}]}
//
// The second list may be called "edges". Its ends are the nodes' ids, their
// names, their places in the first list, or copies of the nodes themselves.

#include <algorithm>
#include <array>
#include <utility>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/io/formats/format.h>

#ifdef LOCKSTEP_WITH_JSON

#include <nlohmann/json.hpp>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/edges/weight_log.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/formats/node_names.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::formats {
namespace {

// The objects of one list, with their values as text.
struct JsonList {
  struct Item {
    uint64_t line;
    size_t begin;  // In `fields`.
    size_t end;
  };

  std::string_view Get(const Item& item, std::string_view key) const {
    for (size_t i = item.begin; i < item.end; i += 2) {
      if (fields[i] == key) return fields[i + 1];
    }
    return {};
  }

  bool found = false;
  TextList fields;  // Keys and values in turn.
  CountedVector<Item> items;
};

// Shows the text to the parser, and counts its lines meanwhile.
struct JsonCursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  char operator*() const { return IsLineEnd(*at) || *at == '\t' ? ' ' : *at; }
  JsonCursor& operator++() {
    *line += *at++ == '\n' ? 1 : 0;
    return *this;
  }
  bool operator==(const JsonCursor&) const = default;

  const char* at;
  uint64_t* line;
};

// Python writes NaN and Infinity, which JSON lacks. Each becomes an empty text.
void BlankNonNumbers(std::span<char> text) {
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    quoted ^= text[i] == '"';
    if (quoted && text[i] == '\\') ++i;
    if (quoted) continue;
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (!std::string_view(&text[i], text.size() - i).starts_with(word))
        continue;
      std::fill_n(&text[i], word.size(), ' ');
      text[i] = text[i + 1] = '"';
      ++i;
    }
  }
}

// Keeps the two lists as the parser meets them, and builds no tree. The file's
// object is at depth 1, the lists are at 2, and their items at 3.
class JsonLists final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit JsonLists(const std::string& file) : place{file, 1} {}

  bool null() override { return Value(""); }
  bool boolean(bool value) override { return Value(value ? "true" : "false"); }
  bool number_integer(int64_t n) override { return Value(std::to_string(n)); }
  bool number_unsigned(uint64_t n) override { return Value(std::to_string(n)); }
  bool number_float(double /*value*/, const std::string& text) override {
    return Value(Respelt(text).value_or(text));
  }
  bool string(std::string& text) override { return Value(text); }
  bool binary(binary_t& /*bytes*/) override { return true; }

  bool key(std::string& name) override {
    // No key of interest is long, and each value gets a copy.
    if (depth_ < std::ssize(keys_)) keys_[depth_] = name.substr(0, 256);
    return true;
  }
  bool start_object(size_t /*size*/) override { return Open(); }
  bool end_object() override { return --depth_ >= 0; }
  bool start_array(size_t /*size*/) override {
    if (depth_ == 1) {
      list_ = keys_[1] == "nodes"                ? &nodes
              : IsAmong(keys_[1], "links edges") ? &edges
                                                 : nullptr;
      if (list_ != nullptr) list_->found = true;
    } else if (list_ != nullptr && depth_ >= 3) {
      // NetworkX writes the node (0, 1) as [0, 1].
      tuple_ += tuple_.empty() || tuple_.ends_with('(') ? "(" : ", (";
      ++tuple_depth_;
    }
    return Open();
  }
  bool end_array() override {
    if (--depth_ == 1) list_ = nullptr;
    if (tuple_depth_ == 0) return true;
    tuple_ += ')';
    return --tuple_depth_ > 0 || Value(std::exchange(tuple_, {}));
  }
  bool parse_error(size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& /*error*/) override {
    place.Fail("the JSON is damaged or cut short");
  }

  FileLine place;
  JsonList nodes;
  JsonList edges;

 private:
  bool Open() {
    if (depth_ == 2) StartItem();
    if (++depth_ > kDeepestNesting) place.Fail("the JSON is nested too deeply");
    if (depth_ < std::ssize(keys_)) keys_[depth_].clear();
    return true;
  }

  void StartItem() {
    if (list_ == nullptr) return;
    const size_t size = list_->fields.size();
    list_->items.push_back({place.line, size, size});
  }

  bool Value(const std::string& text) {
    if (list_ == nullptr) return true;
    if (tuple_depth_ > 0) {
      tuple_ += (tuple_.ends_with('(') ? "" : ", ") + text;
      return true;
    }
    if (depth_ == 2) StartItem();
    // A node may be a bare id, and an edge an array such as ["a", "b", 2].
    JsonList::Item& item = list_->items.back();
    constexpr std::array kInOrder = {"source", "target", "weight", ""};
    if (depth_ > 4) return true;
    list_->fields.push_back(
        depth_ == 2   ? "id"
        : depth_ == 4 ? keys_[3] + "." + keys_[4]
        : keys_[3].empty()
            ? kInOrder[std::min<size_t>((item.end - item.begin) / 2, 3)]
            : keys_[3]);
    list_->fields.push_back(text);
    item.end = list_->fields.size();
    return true;
  }

  int depth_ = 0;
  std::array<std::string, 5> keys_;  // The latest at each depth.
  JsonList* list_ = nullptr;
  std::string tuple_;
  int tuple_depth_ = 0;
};

// What an edge says of its end 0 or 1. Of a copy of a node, that is its `key`.
std::string_view EndOf(const JsonList& edges, const JsonList::Item& edge,
                       size_t end, const std::string& key) {
  const std::string name = end == 0 ? "source" : "target";
  std::string_view text = edges.Get(edge, name);
  if (text.empty()) text = edges.Get(edge, name + "." + key);
  return text.empty() ? edges.Get(edge, end == 0 ? "from" : "to") : text;
}

struct NodeKey {
  std::string name;       // Of the attribute that labels the nodes, if any.
  bool by_place = false;  // Whether the ends are places in the list of nodes.
};

NodeKey FindNodeKey(const JsonList& nodes, const JsonList& edges) {
  const auto all_ends = [&](const std::string& key, const auto& test) {
    return std::ranges::all_of(edges.items, [&](const JsonList::Item& edge) {
      return test(EndOf(edges, edge, 0, key)) &&
             test(EndOf(edges, edge, 1, key));
    });
  };
  std::string first;
  for (const std::string key : {"id", "name", "key", "label"}) {
    CountedVector<std::string_view> ids;
    for (const auto& node : nodes.items) ids.push_back(nodes.Get(node, key));
    std::ranges::sort(ids);
    // Ids that are missing or repeated are an error, which reading them names.
    if (!ids.empty() &&
        (key == "id" ? ids.back().empty()
                     : ids[0].empty() ||
                           std::ranges::adjacent_find(ids) != ids.end())) {
      continue;
    }
    if (first.empty()) first = key;
    if (all_ends(key, [&](auto end) {
          return std::ranges::binary_search(ids, end);
        }))
      return {key};
  }
  const bool by_place = all_ends("index", [&](std::string_view end) {
    return ParseWholeNumber(end).value_or(kNoNode) < nodes.items.size();
  });
  return {first, by_place};
}

}  // namespace

LoadedGraph ReadNodeLink(TextInput& input, const LoadOptions& options) {
  const std::string& file = input.name();
  JsonLists json(file);
  {
    CountedVector<char> text = input.TakeAll();
    // The parser's copies of a long token are not counted.
    RequireMemory(4 * text.size(), "reading " + file + " as JSON");
    BlankNonNumbers(text);
    nlohmann::json::sax_parse(
        JsonCursor{text.data(), &json.place.line},
        JsonCursor{text.data() + text.size(), &json.place.line}, &json);
  }
  const JsonList& nodes = json.nodes;
  const JsonList& links = json.edges;
  if (!nodes.found || !links.found) {
    FailInput(file +
              " is JSON, but not in the node-link form, which has a list "
              "'nodes' and a list 'links' or 'edges'");
  }
  const NodeKey key = FindNodeKey(nodes, links);
  const auto id_at = [&](size_t place) {
    return key.name.empty()
               ? std::to_string(place)
               : std::string(nodes.Get(nodes.items[place], key.name));
  };
  NamedEdges edges;
  NodeNames names(options, {"name", "label"});
  bool numbers = true;
  for (size_t place = 0; place < nodes.items.size(); ++place) {
    const JsonList::Item& node = nodes.items[place];
    const std::string id = id_at(place);
    edges.AddNode({file, node.line}, id);
    numbers &= IsInteger(id);
    for (size_t i = node.begin; i < node.end; i += 2)
      names.Add(id, nodes.fields[i], nodes.fields[i + 1]);
  }
  WeightLog weights(options);
  for (const JsonList::Item& link : links.items) {
    std::array<std::string, 2> ends;
    for (const size_t end : {0, 1}) {
      ends[end] = EndOf(links, link, end, key.by_place ? "index" : key.name);
      if (key.by_place)
        ends[end] = id_at(ParseWholeNumber(ends[end]).value_or(0));
    }
    edges.AddEdge({file, link.line}, ends[0], ends[1]);
    for (size_t i = link.begin; i < link.end; i += 2)
      weights.Offer(links.fields[i], links.fields[i + 1]);
    weights.AddOffered({file, link.line}, ends[0], ends[1]);
  }
  LoadedGraph loaded = std::move(edges).Build(file, "json", 1);
  if (key.by_place && numbers && !key.name.empty()) {
    loaded.warnings.push_back("some ends in " + file +
                              " are no node's id, so all were read as places "
                              "in the list of nodes, from 0");
  }
  return names.Apply(file, std::move(weights).Apply(file, std::move(loaded)));
}

}  // namespace lockstep::formats

#else

lockstep::LoadedGraph lockstep::formats::ReadNodeLink(
    TextInput& input, const LoadOptions& /*options*/) {
  FailInput(input.name() +
            " is JSON, and this lockstep was built without nlohmann-json");
}

#endif
