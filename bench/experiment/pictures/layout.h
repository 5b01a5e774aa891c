// Where the nodes of a graph go in a picture.
#pragma once

#include <string>
#include <vector>

#include <lockstep/engine/graph/families/geometric.h>
#include <lockstep/engine/io/load.h>

namespace lockstep::experiment {

struct Placement {
  std::vector<Point> points;  // By node. Close nodes are about 1 apart.
  // Whether the nodes are unit squares that tile the picture, with no edges.
  bool tiles = false;
};

// Grids, tori and geometric graphs go by their coordinates, and other graphs
// through Graphviz. Throws a Failure if the graph is too large for that, or
// Graphviz is missing.
Placement Place(const std::string& source, const LoadedGraph& loaded);

}  // namespace lockstep::experiment
