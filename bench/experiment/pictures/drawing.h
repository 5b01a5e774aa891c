#pragma once

#include <optional>
#include <string>

#include <lockstep/bench/experiment/pictures/layout.h>
#include <lockstep/engine/io/text/output_file.h>
#include <lockstep/engine/plugin/output.h>

namespace lockstep::experiment {

// Writes an SVG picture. A set's members are black dots, and each node of the
// subset has the colour of a nearest member. In a table, the first column gives
// the colour. Edges of the output are black lines.
void Draw(const Graph& graph, const Placement& placement, const Output& output,
          const std::optional<NodeSet>& subset, const std::string& title,
          OutputFile& file);

}  // namespace lockstep::experiment
