// Telling from the start of an edge list how its rows are laid out.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/io/edges/loaded_graph.h>
#include <lockstep/engine/io/tables/heading.h>
#include <lockstep/engine/io/tables/table.h>
#include <lockstep/engine/io/text/fields.h>
#include <lockstep/engine/io/text/text_input.h>

namespace lockstep::tables {

// A first line that turns all guessing off, so that any labels read back.
inline constexpr std::string_view kNoHeaderComment =
    "# An edge a line, with no header.";

struct EdgeLayout {
  std::string format;
  char separator = kBlanks;
  std::string row_separators;  // For TakeRow.
  Columns columns = {0, 1};
  std::string column_names = "1,2";  // As --columns takes them.
  // Where a row without ends has a node, as Neo4j exports them.
  std::optional<size_t> node_column;
  std::optional<WeightColumn> weights;  // If they are wanted.
  RowFilter filter;
  bool named_ends = false;  // Whether a header's names settled the columns.
  bool chosen = false;  // Whether the user did, or a comment such as SNAP's.

  size_t width = 2;           // The cells of the first edge's row.
  uint64_t header_lines = 0;  // Lines before the first that may be an edge.
  std::string header;         // Skipped wherever it is repeated.
  bool hash_rows = false;     // Whether "#tag,b" is a row, and no comment.
  bool numeric = false;       // Whether 1.0 and 1e+05 are integers.
  bool bipartite = false;     // Whether the two columns name different nodes.
  bool literal = false;       // Whether the user has said that all is as it is.
  bool codes = false;         // Whether NA is a code like the other labels.
  bool lists = false;  // Whether the rows may be nodes and their neighbours.
  uint64_t declared_rows = 0;
  // The first row, if it could be the numbers of nodes and edges.
  std::array<uint64_t, 2> possible_counts = {};
  // Whether it could be the column numbers that pandas writes for names.
  bool possible_numbering = false;
  std::vector<std::string> warnings;
  // Due only if the graph has no more edges than nodes.
  std::string warning_if_sparse;
  // The value of --columns that drops the rows with a 0, if some column has
  // any.
  std::string without_zeros;
};

// Throws a Failure if the rows are no edges, or if --columns names no columns
// of the file.
EdgeLayout FindEdgeLayout(const TextInput& input, const LoadOptions& options);

}  // namespace lockstep::tables
