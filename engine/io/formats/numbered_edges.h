#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/io/edges/loaded_graph.h>
#include <lockstep/engine/io/edges/weight_log.h>
#include <lockstep/engine/io/text/lines.h>

namespace lockstep::formats {

// The edges of a format that declares its nodes and numbers them in a row.
class NumberedEdges {
 public:
  // Refuses too many nodes at once, and allocates nothing for them yet.
  NumberedEdges(const FileLine& header, uint64_t nodes,
                uint64_t first_label = 1);

  NodeIndex nodes() const { return nodes_; }
  uint64_t count() const { return count_; }

  // The node that a label stands for, if it is in range.
  NodeIndex Index(const FileLine& place, uint64_t label) const;
  void Add(Edge edge) {
    edges_.Add(edge);
    ++count_;
  }
  // Adds the edge given by the next two words.
  Edge Read(Line& line);
  // The same, where the rest of the line is its weight.
  void Read(Line& line, WeightLog& weights);

  // Refuses a count other than `declared`. `things` is what the format counts.
  void Expect(const FileLine& end, uint64_t declared, const char* things) const;

  LoadedGraph Build(const char* format) &&;

 private:
  NodeIndex nodes_;
  uint64_t first_label_;
  uint64_t count_ = 0;
  EdgeAppender edges_;
};

// Refuses a matrix that is not square.
void RequireSquare(const FileLine& place, uint64_t rows, uint64_t columns);

// The warning of a writer that numbers the nodes from 1, if one is due.
std::vector<std::string> RenumberingWarnings(const Labels& labels,
                                             const char* format);

// The numbers of a format that gives each node's offset into a list of
// neighbours, and then that list.
class CompressedRows {
 public:
  struct Header {
    uint64_t nodes;
    uint64_t arcs;
    uint64_t first;   // The first node's number, and the first offset.
    bool end_offset;  // Whether one more offset follows the last node's.
  };

  CompressedRows(const FileLine& place, Header header)
      : header_(header), edges_(place, header.nodes, header.first) {}

  bool in_offsets() const {
    return offsets_.size() < header_.nodes + (header_.end_offset ? 1 : 0);
  }
  bool done() const { return !in_offsets() && edges_.count() == header_.arcs; }

  // Takes the next number, unless done().
  void Add(const FileLine& place, uint64_t number);
  // Refuses a file that is cut short.
  LoadedGraph Build(const FileLine& end, const char* format) &&;

 private:
  Header header_;
  NumberedEdges edges_;
  CountedVector<uint64_t> offsets_;  // From 0.
  NodeIndex node_ = 0;
};

}  // namespace lockstep::formats
