// GEXF, as Gephi writes it. Nodes inside nodes are flattened, and the times of
// a dynamic graph are ignored, so a weight that changes counts as a repeat.

#include <map>
#include <optional>
#include <string>
#include <utility>

#include <lockstep/engine/base/spelling.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/edges/weight_log.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/formats/node_names.h>
#include <lockstep/engine/io/formats/xml.h>

namespace lockstep::formats {
namespace {

class GexfReader {
 public:
  GexfReader(const std::string& file, std::string_view text,
             const LoadOptions& options)
      : file_(file),
        xml_(file, text),
        names_(options, {"label", "name"}),
        weights_(options),
        option_(LowerCase(options.weights)) {}

  LoadedGraph Read() && {
    uint64_t graphs = 0;
    for (const pugi::xml_node graph : xml_.root().children()) {
      if (IsElement(graph, "graph") && ++graphs == 1) Visit(graph, 1);
    }
    if (graphs == 0) FileLine{file_, 1}.Fail("there is no <graph> in the file");
    LoadedGraph loaded = std::move(edges_).Build(file_, "gexf", graphs);
    if (weight_ && !any_weight_ && loaded.graph.edges() > 0) {
      loaded.warnings.push_back(
          "no edge of " + file_ +
          " has a weight, so each has GEXF's default, 1; " + Spell("weights") +
          " can name an attribute");
    }
    return names_.Apply(
        file_, std::move(weights_).Apply(file_, std::move(loaded),
                                         weight_ ? weight_->title : "weight"));
  }

 private:
  // Where the edges have their weights.
  struct WeightAttribute {
    std::string title;
    std::string id;
    std::optional<std::string_view> fallback;
  };

  void Visit(pugi::xml_node parent, int depth) {
    xml_.CheckDepth(depth);
    for (const pugi::xml_node child : parent.children()) {
      const FileLine& place = xml_.PlaceOf(child);
      if (IsElement(child, "node")) {
        ReadNode(place, child);
        Visit(child, depth + 1);
      } else if (IsElement(child, "edge")) {
        edges_.AddEdge(place, Attribute(child, "source"),
                       Attribute(child, "target"));
        if (weights_.wanted()) ReadWeight(place, child);
      } else if (IsElement(child, "nodes") || IsElement(child, "edges")) {
        Visit(child, depth + 1);
      } else if (IsElement(child, "attributes")) {
        for (const pugi::xml_node attribute : child.children()) {
          if (Attribute(child, "class") == "edge") {
            edge_attributes_.push_back(attribute);
          } else {
            titles_[Attribute(attribute, "id")] = Attribute(attribute, "title");
          }
        }
      }
    }
  }

  // "auto" is the weight, or the attribute "value" if no edge has a weight.
  WeightAttribute FindWeight() const {
    const auto named = [&](const std::string& name) -> WeightAttribute {
      for (const char* by : {"title", "id"}) {
        for (const pugi::xml_node attribute : edge_attributes_) {
          if (!IsKeyword(Attribute(attribute, by), name)) continue;
          const pugi::xml_node fallback = Child(attribute, "default");
          return {std::string(Attribute(attribute, by)),
                  std::string(Attribute(attribute, "id")),
                  fallback.empty() ? std::nullopt
                                   : std::optional<std::string_view>(
                                         fallback.child_value())};
        }
      }
      return {name};
    };
    if (option_ != "auto") return named(option_);
    const bool weighted = !named("weight").id.empty() ||
                          named("value").id.empty() ||
                          !xml_.root()
                               .find_node([](pugi::xml_node node) {
                                 return IsElement(node, "edge") &&
                                        !Attribute(node, "weight").empty();
                               })
                               .empty();
    return named(weighted ? "weight" : "value");
  }

  void ReadWeight(const FileLine& place, pugi::xml_node edge) {
    if (!weight_) weight_ = FindWeight();
    const auto add = [&](std::string_view text) {
      weights_.Add(Attribute(edge, "source"), Attribute(edge, "target"),
                   weights_.Parse(place, text));
    };
    bool given = false;
    for (const pugi::xml_node value : Child(edge, "attvalues").children()) {
      if (weight_->id.empty() ? IsKeyword(KeyOf(value), weight_->title)
                              : KeyOf(value) == weight_->id) {
        add(Attribute(value, "value"));
        given = true;
      }
    }
    const bool is_weight = IsKeyword(weight_->title, "weight");
    const std::string_view own = is_weight ? Attribute(edge, "weight") : "";
    any_weight_ |= given || !own.empty() || weight_->fallback;
    if (given) return;
    if (!is_weight && !weight_->fallback) {
      place.Fail("the edge has no attribute " + Quoted(weight_->title) +
                 " for " + Spell("weights"));
    }
    // Gephi leaves out a weight of 1, which is the format's default.
    add(own.empty() ? weight_->fallback.value_or("1") : own);
  }

  // GEXF 1.0 has "id" for "for".
  static std::string_view KeyOf(pugi::xml_node value) {
    return Attribute(value, value.attribute("for").empty() ? "id" : "for");
  }

  void ReadNode(const FileLine& place, pugi::xml_node node) {
    const std::string_view id = Attribute(node, "id");
    edges_.AddNode(place, id);
    names_.Add(id, "label", Attribute(node, "label"));
    for (const pugi::xml_node value : Child(node, "attvalues").children()) {
      const std::string_view key = KeyOf(value);
      const auto title = titles_.find(key);
      names_.Add(id, title != titles_.end() ? title->second : key,
                 Attribute(value, "value"));
    }
  }

  const std::string& file_;
  XmlDocument xml_;
  NamedEdges edges_;
  NodeNames names_;
  WeightLog weights_;
  std::string option_;
  CountedVector<pugi::xml_node> edge_attributes_;
  std::optional<WeightAttribute> weight_;
  bool any_weight_ = false;
  std::map<std::string_view, std::string_view> titles_;
};

}  // namespace

bool IsGexf(const Sample& sample) { return HasElement(sample, "gexf"); }

LoadedGraph ReadGexf(TextInput& input, const LoadOptions& options) {
  const CountedVector<char> text = ReadWholeText(input);
  return GexfReader(input.name(), {text.data(), text.size()}, options).Read();
}

}  // namespace lockstep::formats
