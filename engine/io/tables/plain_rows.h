// The fast way through an edge list. Nearly all rows of large files start with
// two labels that need no thought: no quotes, padding, comment or respelling.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include <lockstep/engine/io/edges/labeled_edges.h>
#include <lockstep/engine/io/tables/edge_layout.h>

namespace lockstep::tables {

// Takes such rows from the start of a padded block, and returns how many.
uint64_t TakePlainRows(std::string_view& block, const EdgeLayout& layout,
                       LabeledEdges& edges, size_t worker);

}  // namespace lockstep::tables
