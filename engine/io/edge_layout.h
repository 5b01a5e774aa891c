// Telling from the start of an edge list how its rows are laid out.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/io/fields.h>
#include <lockstep/engine/io/load.h>
#include <lockstep/engine/io/text_input.h>

namespace lockstep {

// A first line that turns all guessing off, so that any labels read back.
inline constexpr std::string_view kNoHeaderComment =
    "# An edge a line, with no header.";

struct EdgeLayout {
  std::string format;
  char separator = kBlanks;
  std::array<size_t, 2> columns = {0, 1};
  uint64_t header_lines = 0;  // Lines before the first that may be an edge.
  bool numeric = false;       // Whether 1.0 and 1e+05 are integers.
  bool bipartite = false;     // Whether the two columns name different nodes.
  uint64_t declared_rows = 0;
  // The first row, if it could be the numbers of nodes and edges.
  std::array<uint64_t, 2> possible_counts = {};
  std::vector<std::string> warnings;

  // Whether a line is a comment, or has only empty cells.
  bool Ignores(std::string_view line) const;
};

// Throws a Failure if --columns names no columns of the file.
EdgeLayout FindEdgeLayout(const TextInput& input, const LoadOptions& options);

}  // namespace lockstep
