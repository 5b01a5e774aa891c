// Reading the rows of an edge list, once its layout is known.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>

#include <lockstep/engine/graph/labeled_edges.h>
#include <lockstep/engine/io/edges/weight_log.h>
#include <lockstep/engine/io/tables/edge_layout.h>

namespace lockstep::tables {

// What a worker met besides the ends of edges.
struct alignas(64) RowNotes {
  uint64_t lone_nodes = 0;        // Each was added as a loop.
  uint64_t missing_ends = 0;      // Rows of numbers that lack an end.
  std::set<std::string> missing;  // The words for it, in any row.
  uint64_t row_like_comments = 0;
  std::set<std::string> comments;  // The first few of them, bytewise.
  WeightLog weights;               // Merge leaves these alone.

  void AddComment(std::string comment);
  void Merge(const RowNotes& other);
};

// Adds the edges of one block, and returns how many lines it has. Throws a
// LineError.
uint64_t ReadEdgeRows(std::string_view block, const EdgeLayout& layout,
                      LabeledEdges& edges, size_t worker, RowNotes& notes);

// The fast way through an edge list. Nearly all rows of large files start with
// two labels that need no thought: no quotes, padding, comment or respelling.
// Takes such rows from the start of a padded block, and returns how many.
uint64_t TakePlainRows(std::string_view& block, const EdgeLayout& layout,
                       LabeledEdges& edges, size_t worker);

// Some misreadings of an edge list show only in the graph that comes of it.
// Adds a warning for each, with its likely cause. Refuses a graph of no nodes.
void CheckPlausible(const EdgeLayout& layout, const RowNotes& notes,
                    const std::string& file, LoadedGraph& loaded);

}  // namespace lockstep::tables
