// What every reader is asked, and what it returns.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/engine/graph/graph.h>

namespace lockstep {

struct LoadOptions {
  std::string format;  // A name from Formats(), or empty to go by the content.
  // An edge list's two columns, by header names or by numbers from 1, as
  // "from,to" or "2,3". Empty to go by the header. After them, ",if=tie" takes
  // a row for an edge only if its column "tie" is not zero, and ",skip-empty"
  // lets a row lack an end. Either way the row's nodes are kept.
  std::string columns;
  // The attribute that names the nodes of a GML, GraphML, GEXF, JSON or Pajek
  // file, or "auto" for the usual one. Empty or "id" to go by their ids.
  std::string labels;
  // Whether the two columns of an edge list, or the rows and columns of a dense
  // matrix, are different nodes. They are labelled left:ID and right:ID.
  bool bipartite = false;
  // Where the weights are: an edge list's column, by name or by number; an
  // attribute of the edges; or "auto" for the file's own. For any graph,
  // "random:1..100[,seed=S]" draws them. Empty for none.
  std::string weights = {};
  bool whole_weights = false;  // Whether to refuse any but WeightKind::kWhole.
};

struct LoadedGraph {
  Graph graph;
  std::string format;  // A name from Formats(), or "generator".
  uint64_t dropped_loops = 0;
  uint64_t dropped_repeats = 0;  // An edge's reverse is a repeat too.
  std::vector<std::string> warnings;
  // How the file was read, in the terms of LoadOptions. Empty if a field does
  // not apply.
  std::string columns;
  std::string labels;
  bool bipartite = false;
  std::string weights_from = {};
  // If they were asked for, as RunOptions takes them.
  std::optional<Buffer<double>> weights = std::nullopt;
};

}  // namespace lockstep
