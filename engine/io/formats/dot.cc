// Graphviz's DOT language.

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <lockstep/engine/io/formats/format.h>

namespace lockstep::formats {
namespace {

// Graphviz reads backslash escapes and entities when it draws a name.
std::string DotName(const Labels& labels, NodeIndex node) {
  return '"' +
         absl::StrReplaceAll(labels.Text(node),
                             {{"\\", "\\\\"}, {"\"", "\\\""}, {"&", "&amp;"}}) +
         '"';
}

}  // namespace

Warnings WriteDot(const Graph& graph, OutputFile& file) {
  file.Write("graph {\n");
  for (NodeIndex node = 0; node < graph.nodes() && file.status().ok(); ++node) {
    const std::string name = DotName(graph.labels(), node);
    if (graph.degree(node) == 0) file.Write(absl::StrCat("  ", name, ";\n"));
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (neighbor < node) continue;
      file.Write(absl::StrCat("  ", name, " -- ",
                              DotName(graph.labels(), neighbor), ";\n"));
    }
  }
  file.Write("}\n");
  return {};
}

}  // namespace lockstep::formats
