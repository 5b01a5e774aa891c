// GraphML. Nested graphs are flattened.

#include <map>
#include <string>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <lockstep/engine/io/edges/weight_log.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>
#include <lockstep/engine/io/formats/node_names.h>
#include <lockstep/engine/io/formats/xml.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::formats {
namespace {

class GraphMlReader {
 public:
  GraphMlReader(const std::string& file, std::string_view text,
                const LoadOptions& options)
      : file_(file),
        xml_(file, text),
        names_(options, {"name", "label"}),
        weights_(options) {}

  LoadedGraph Read() && {
    uint64_t graphs = 0;
    for (pugi::xml_node root = xml_.root(); !root.empty();
         root = root.next_sibling()) {
      for (const pugi::xml_node child : root.children()) {
        if (IsElement(child, "key") && Attribute(child, "for") != "edge")
          attributes_[Attribute(child, "id")] = Attribute(child, "attr.name");
        if (IsElement(child, "key") && Attribute(child, "for") != "node" &&
            Attribute(child, "for") != "graph")
          edge_keys_[Attribute(child, "id")] = child;
        if (IsElement(child, "graph") && ++graphs == 1) Visit(child, 1);
      }
    }
    if (graphs == 0) FileLine{file_, 1}.Fail("there is no <graph> in the file");
    return names_.Apply(
        file_, std::move(weights_).Apply(
                   file_, std::move(edges_).Build(file_, "graphml", graphs)));
  }

 private:
  void Visit(pugi::xml_node parent, int depth) {
    xml_.CheckDepth(depth);
    for (const pugi::xml_node child : parent.children()) {
      const FileLine& place = xml_.PlaceOf(child);
      if (IsElement(child, "node")) {
        ReadNode(place, child);
      } else if (IsElement(child, "edge")) {
        edges_.AddEdge(place, Attribute(child, "source"),
                       Attribute(child, "target"));
        if (weights_.wanted()) ReadWeight(place, child);
      } else if (IsElement(child, "hyperedge")) {
        place.Fail("a hyperedge is not an edge of a plain graph");
      } else if (!IsElement(child, "graph")) {
        continue;
      }
      Visit(child, depth + 1);
    }
  }

  void ReadWeight(const FileLine& place, pugi::xml_node edge) {
    const auto offer = [&](std::string_view id, pugi::xml_node value) {
      const auto key = edge_keys_.find(id);
      const std::string_view name =
          key == edge_keys_.end() ? "" : Attribute(key->second, "attr.name");
      weights_.Offer(name.empty() ? id : name, value.child_value());
    };
    for (const auto& [id, key] : edge_keys_) {
      if (const pugi::xml_node fallback = Child(key, "default"))
        offer(id, fallback);
    }
    for (const pugi::xml_node data : edge.children()) {
      if (IsElement(data, "data")) offer(Attribute(data, "key"), data);
    }
    weights_.AddOffered(place, Attribute(edge, "source"),
                        Attribute(edge, "target"));
  }

  void ReadNode(const FileLine& place, pugi::xml_node node) {
    const std::string_view id = Attribute(node, "id");
    edges_.AddNode(place, id);
    for (const pugi::xml_node data : node.children()) {
      if (!IsElement(data, "data")) continue;
      // yEd keeps a label inside the node's shape.
      names_.Add(
          id, "label",
          TrimBlanks(Child(data.first_child(), "nodelabel").child_value()));
      const std::string_view key = Attribute(data, "key");
      const auto name = attributes_.find(key);
      names_.Add(id,
                 name == attributes_.end() || name->second.empty()
                     ? key
                     : name->second,
                 data.child_value());
    }
  }

  const std::string& file_;
  XmlDocument xml_;
  NamedEdges edges_;
  NodeNames names_;
  WeightLog weights_;
  std::map<std::string_view, pugi::xml_node> edge_keys_;
  std::map<std::string_view, std::string_view> attributes_;  // By key.
};

std::string XmlId(const Labels& labels, NodeIndex node) {
  const std::string label = labels.Text(node);
  RequireWritable(label);
  return absl::StrReplaceAll(label, {{"&", "&amp;"},
                                     {"<", "&lt;"},
                                     {">", "&gt;"},
                                     {"\"", "&quot;"},
                                     {"\t", "&#9;"}});
}

}  // namespace

bool IsGraphMl(const Sample& sample) { return HasElement(sample, "graphml"); }

LoadedGraph ReadGraphMl(TextInput& input, const LoadOptions& options) {
  const CountedVector<char> text = ReadWholeText(input);
  return GraphMlReader(input.name(), {text.data(), text.size()}, options)
      .Read();
}

Warnings WriteGraphMl(const Graph& graph, OutputFile& file) {
  const Labels& labels = graph.labels();
  file.Write(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n"
      "<graph edgedefault=\"undirected\">\n");
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    file.Write(absl::StrCat("<node id=\"", XmlId(labels, node), "\"/>\n"));
  }
  for (NodeIndex node = 0; node < graph.nodes() && file.status().ok(); ++node) {
    const std::string source = XmlId(labels, node);
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (neighbor < node) continue;
      file.Write(absl::StrCat("<edge source=\"", source, "\" target=\"",
                              XmlId(labels, neighbor), "\"/>\n"));
    }
  }
  file.Write("</graph>\n</graphml>\n");
  return {};
}

}  // namespace lockstep::formats
