// Edge lists: a row for each edge, in the layout that edge_layout.h finds.
#pragma once

#include <string>
#include <vector>

#include <lockstep/engine/io/edges/loaded_graph.h>
#include <lockstep/engine/io/text/output_file.h>
#include <lockstep/engine/io/text/text_input.h>

namespace lockstep::tables {

// Throws a Failure that names the file and the line.
LoadedGraph ReadEdgeList(TextInput& input, const LoadOptions& options);

// Each edge once, in rank order. Returns warnings.
std::vector<std::string> WriteEdgeList(const Graph& graph, OutputFile& file);
std::vector<std::string> WriteCsv(const Graph& graph, OutputFile& file);
std::vector<std::string> WriteTsv(const Graph& graph, OutputFile& file);

}  // namespace lockstep::tables
