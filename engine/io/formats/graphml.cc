// GraphML. Nodes go by their `id`, and nested graphs are flattened. pugixml
// neither fetches nor expands declared entities.

#include <algorithm>
#include <string>

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>
#include <pugixml.hpp>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/formats/named_edges.h>

namespace lockstep::formats {
namespace {

// Whatever its namespace prefix.
bool IsElement(pugi::xml_node node, std::string_view name) {
  const std::string_view full = node.name();
  return IsKeyword(full.substr(full.find(':') + 1), name);
}

std::string_view Attribute(pugi::xml_node node, std::string_view name) {
  for (const pugi::xml_attribute attribute : node.attributes()) {
    if (IsKeyword(attribute.name(), name)) return attribute.value();
  }
  return "";
}

class GraphMlReader {
 public:
  GraphMlReader(const std::string& file, std::string_view text)
      : place_{file, 1}, text_(text) {}

  LoadedGraph Read() && {
    // pugixml's copy of the text and its tree are not counted.
    RequireMemory(6 * text_.size(), "reading " + place_.file + " as GraphML");
    pugi::xml_document document;
    const auto parsed = document.load_buffer(
        text_.data(), text_.size(), pugi::parse_default | pugi::parse_doctype,
        pugi::encoding_utf8);
    if (!parsed) {
      At(parsed.offset)
          .Fail(std::string("the XML is damaged or cut short: ") +
                parsed.description());
    }
    for (const pugi::xml_node node : document.children()) {
      if (node.type() == pugi::node_doctype &&
          std::string_view(node.value()).find("<!ENTITY") !=
              std::string_view::npos) {
        At(node.offset_debug())
            .Fail("the XML declares entities, which are not expanded");
      }
    }
    uint64_t graphs = 0;
    for (const pugi::xml_node root : document.children()) {
      for (const pugi::xml_node graph : root.children()) {
        if (IsElement(graph, "graph") && ++graphs == 1) Visit(graph, 1);
      }
    }
    if (graphs == 0) place_.Fail("there is no <graph> in the file");
    return std::move(edges_).Build(place_.file, "graphml", graphs);
  }

 private:
  // Offsets must not decrease from call to call.
  const Place& At(ptrdiff_t offset) {
    const size_t end = std::clamp(static_cast<size_t>(offset), counted_,
                                  std::max<size_t>(text_.size(), 1) - 1);
    place_.line +=
        std::count(text_.begin() + counted_, text_.begin() + end, '\n');
    counted_ = end;
    return place_;
  }

  void Visit(pugi::xml_node parent, int depth) {
    if (depth > kDeepestNesting) {
      place_.Fail(absl::StrCat("graphs are nested more than ", kDeepestNesting,
                               " deep"));
    }
    for (const pugi::xml_node child : parent.children()) {
      const Place& place = At(child.offset_debug());
      if (IsElement(child, "node")) {
        edges_.AddNode(place, Attribute(child, "id"));
      } else if (IsElement(child, "edge")) {
        edges_.AddEdge(place, Attribute(child, "source"),
                       Attribute(child, "target"));
      } else if (IsElement(child, "hyperedge")) {
        place.Fail("a hyperedge is not an edge of a plain graph");
      } else if (!IsElement(child, "graph")) {
        continue;
      }
      Visit(child, depth + 1);
    }
  }

  Place place_;
  std::string_view text_;
  size_t counted_ = 0;
  NamedEdges edges_;
};

std::string XmlId(const Labels& labels, NodeIndex node) {
  const std::string label = labels.Text(node);
  if (std::any_of(label.begin(), label.end(),
                  [](unsigned char c) { return c < 0x20 && c != '\t'; })) {
    FailInput("XML cannot hold the control character in the label " +
              Quoted(label));
  }
  return absl::StrReplaceAll(label, {{"&", "&amp;"},
                                     {"<", "&lt;"},
                                     {">", "&gt;"},
                                     {"\"", "&quot;"},
                                     {"\t", "&#9;"}});
}

}  // namespace

bool IsGraphMl(const Sample& sample) {
  const auto rows = sample.Rows("", kTitleRows + 1);
  if (std::none_of(rows.begin(), rows.end(),
                   [](auto row) { return row[0] == '<'; })) {
    return false;
  }
  const std::string text = absl::AsciiStrToLower(std::string(sample.text));
  for (const char* tag : {"<graphml", ":graphml ", ":graphml>"}) {
    if (text.find(tag) != std::string::npos) return true;
  }
  return sample.extension == ".graphml";
}

LoadedGraph ReadGraphMl(TextInput& input, const LoadOptions& /*options*/) {
  const CountedVector<char> text = ReadWholeText(input);
  return GraphMlReader(input.name(), {text.data(), text.size()}).Read();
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
