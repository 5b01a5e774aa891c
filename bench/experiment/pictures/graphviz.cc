#include <cstdio>
#include <sstream>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/experiment/pictures/graphviz.h>
#include <lockstep/bench/experiment/system/child.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep::experiment {
namespace {

// Graphviz sees indices only, so no label can be taken for its syntax. Its
// default way to pack takes minutes for a thousand components.
std::string DotText(const Graph& graph) {
  std::string dot =
      "graph{overlap=true;pack=true;packmode=array;node[shape=point];\n";
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    absl::StrAppend(&dot, node, "\n");
    for (const NodeIndex neighbor : graph.neighbors(node)) {
      if (neighbor < node) absl::StrAppend(&dot, neighbor, "--", node, "\n");
    }
  }
  return dot + "}\n";
}

}  // namespace

std::vector<Point> GraphvizPoints(const Graph& graph) {
  const std::string program = graph.nodes() <= 500 ? "neato" : "sfdp";
  const ProgramResult result =
      RunProgram({program, "-Tplain", "-q"}, DotText(graph));
  if (!result.found) {
    FailInput("a picture needs Graphviz for this graph, but cannot run '" +
              program + "'; install the package graphviz");
  }

  std::istringstream lines(result.output);
  std::vector<Point> points(graph.nodes());
  NodeIndex placed = 0;
  for (std::string line; std::getline(lines, line);) {
    NodeIndex node = 0;
    Point point{};
    if (std::sscanf(line.c_str(), "node %u %lf %lf", &node, &point.x,
                    &point.y) == 3 &&
        node < graph.nodes()) {
      points[node] = point;
      ++placed;
    }
  }
  if (placed != graph.nodes()) FailLimit("Graphviz could not place the nodes");
  return points;
}

}  // namespace lockstep::experiment
