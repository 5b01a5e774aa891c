#pragma once

#include <cstdint>
#include <limits>

namespace lockstep {

// A node's name in the model. Unique, and below Knowledge::nodes.
using NodeId = uint32_t;
// One of a node's edges, from 0 to its degree - 1.
using Port = uint32_t;

inline constexpr Port kNoPort = std::numeric_limits<Port>::max();
// The bandwidth of the LOCAL model.
inline constexpr uint64_t kUnlimited = std::numeric_limits<uint64_t>::max();

// What every node knows before the first round.
struct Knowledge {
  uint64_t nodes = 0;       // An upper bound on n, and on the range of IDs.
  uint64_t max_degree = 0;  // An upper bound on the largest degree.
  uint32_t id_bits = 1;     // The width of an ID: ceil(log2 n), at least 1.
  uint64_t bandwidth = 0;   // Bits per edge, direction and round.

  // The knowledge that follows from the two bounds, at the default bandwidth of
  // max(32, 4 ceil(log2 n)).
  static Knowledge For(uint64_t nodes, uint64_t max_degree);
};

}  // namespace lockstep
