// The edge list: two labels a line, as fields.h describes them. Further columns
// are ignored, and so are blank lines and lines that start with # or %.
#pragma once

#include <string>
#include <vector>

#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/io/output_file.h>
#include <lockstep/engine/io/text_input.h>

namespace lockstep {

// Throws a Failure that names the file and the line.
BuiltGraph ReadEdgeList(TextInput& input);

// Each edge once, in rank order. Returns warnings.
std::vector<std::string> WriteEdgeList(const Graph& graph, OutputFile& file);

}  // namespace lockstep
