#pragma once

#include <string>

#include <lockstep/engine/io/tables/edge_layout.h>
#include <lockstep/engine/io/tables/edge_rows.h>

namespace lockstep::tables {

// Some misreadings of an edge list show only in the graph that comes of it.
// Adds a warning for each, with its likely cause. Refuses a graph of no nodes.
void CheckPlausible(const EdgeLayout& layout, const RowNotes& notes,
                    const std::string& file, LoadedGraph& loaded);

}  // namespace lockstep::tables
