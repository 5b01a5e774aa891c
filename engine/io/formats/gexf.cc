// GEXF, as Gephi writes it. Nodes inside nodes are flattened, and the times of
// a dynamic graph are ignored.

#include <map>
#include <string>
#include <utility>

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
        weights_(options) {}

  LoadedGraph Read() && {
    uint64_t graphs = 0;
    for (const pugi::xml_node graph : xml_.root().children()) {
      if (IsElement(graph, "graph") && ++graphs == 1) Visit(graph, 1);
    }
    if (graphs == 0) FileLine{file_, 1}.Fail("there is no <graph> in the file");
    return names_.Apply(
        file_, std::move(weights_).Apply(
                   file_, std::move(edges_).Build(file_, "gexf", graphs)));
  }

 private:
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
        auto& titles =
            Attribute(child, "class") == "edge" ? edge_titles_ : titles_;
        for (const pugi::xml_node attribute : child.children())
          titles[Attribute(attribute, "id")] = Attribute(attribute, "title");
      }
    }
  }

  void ReadWeight(const FileLine& place, pugi::xml_node edge) {
    // Gephi leaves out a weight of 1, which is the format's default.
    weights_.Offer("weight", edge.attribute("weight").as_string("1"));
    for (const pugi::xml_node value : Child(edge, "attvalues").children()) {
      const std::string_view key =
          Attribute(value, value.attribute("for") ? "for" : "id");
      const auto title = edge_titles_.find(key);
      weights_.Offer(title != edge_titles_.end() ? title->second : key,
                     Attribute(value, "value"));
    }
    weights_.AddOffered(place, Attribute(edge, "source"),
                        Attribute(edge, "target"));
  }

  void ReadNode(const FileLine& place, pugi::xml_node node) {
    const std::string_view id = Attribute(node, "id");
    edges_.AddNode(place, id);
    names_.Add(id, "label", Attribute(node, "label"));
    for (const pugi::xml_node value : Child(node, "attvalues").children()) {
      // GEXF 1.0 has "id" for "for".
      const std::string_view key =
          Attribute(value, value.attribute("for") ? "for" : "id");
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
  std::map<std::string_view, std::string_view> edge_titles_;
  std::map<std::string_view, std::string_view> titles_;
};

}  // namespace

bool IsGexf(const Sample& sample) { return HasElement(sample, "gexf"); }

LoadedGraph ReadGexf(TextInput& input, const LoadOptions& options) {
  const CountedVector<char> text = ReadWholeText(input);
  return GexfReader(input.name(), {text.data(), text.size()}, options).Read();
}

}  // namespace lockstep::formats
