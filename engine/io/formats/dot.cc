// Graphviz's DOT language.
//
// A node's name is its label. It gets a `label` attribute if Graphviz would
// draw that name differently.

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <lockstep/engine/io/formats/format.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::formats {
namespace {

// A quoted name has one escape, \". So it cannot have an odd number of
// backslashes before a quote or at its end, and gets one more there.
std::string Spellable(const std::string& label) {
  std::string name;
  bool odd = false;
  for (const char c : label) {
    if (c == '"' && odd) name += '\\';
    odd = c == '\\' && !odd;
    name += c;
  }
  return odd ? name + '\\' : name;
}

std::string DotName(const Labels& labels, NodeIndex node) {
  const std::string label = labels.Text(node);
  std::string name = Spellable(label);
  // Where that could be another node's name, a line break sets it apart.
  if (name != label &&
      (labels.Find(name) || label.find('"') != std::string::npos))
    absl::StrAppend(&name, "\n", node);
  return '"' + absl::StrReplaceAll(name, {{"\"", "\\\""}}) + '"';
}

// Graphviz reads backslash escapes and entities when it draws a name, so a name
// that has any needs a label that draws it as it is. Empty if none is needed.
std::string DotLabel(const std::string& label) {
  if (label.find('\\') == std::string::npos &&
      label.find(';', label.find('&')) == std::string::npos)
    return "";
  return " [label=\"" +
         absl::StrReplaceAll(label,
                             {{"\\", "\\\\"}, {"\"", "\\\""}, {"&", "&amp;"}}) +
         "\"]";
}

}  // namespace

Warnings WriteDot(const Graph& graph, OutputFile& file) {
  uint64_t renamed = 0;
  file.Write("graph {\n");
  for (NodeIndex node = 0; node < graph.nodes() && file.status().ok(); ++node) {
    const std::string text = graph.labels().Text(node);
    RequireWritable(text);
    const std::string name = DotName(graph.labels(), node);
    const std::string label = DotLabel(text);
    renamed += Spellable(text) != text ? 1 : 0;
    if (graph.degree(node) == 0 || !label.empty())
      file.Write(absl::StrCat("  ", name, label, ";\n"));
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (neighbor < node) continue;
      file.Write(absl::StrCat("  ", name, " -- ",
                              DotName(graph.labels(), neighbor), ";\n"));
    }
  }
  file.Write("}\n");
  if (renamed == 0) return {};
  return {absl::StrCat(
      "DOT cannot spell a backslash before a quote or at the end of a name, "
      "so ",
      renamed, " of the nodes have their text only as their label attribute")};
}

}  // namespace lockstep::formats
