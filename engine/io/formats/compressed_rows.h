#pragma once

#include <cstdint>

#include <lockstep/engine/io/formats/numbered_edges.h>

namespace lockstep::formats {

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
