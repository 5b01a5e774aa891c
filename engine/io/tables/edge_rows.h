// Reading the rows of an edge list, once its layout is known.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>

#include <lockstep/engine/io/edges/labeled_edges.h>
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

}  // namespace lockstep::tables
