#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>

#include <lockstep/engine/base/bits.h>

namespace lockstep {

// A node's name in the model. Unique, and below Knowledge::nodes.
using NodeId = uint32_t;
// One of a node's edges, from 0 to its degree - 1.
using Port = uint32_t;

inline constexpr Port kNoPort = std::numeric_limits<Port>::max();
// The bandwidth of the LOCAL model.
inline constexpr uint64_t kUnlimited = std::numeric_limits<uint64_t>::max();

// The whole numbers from `least` to `most`.
struct InputRange {
  uint64_t least = 0;
  uint64_t most = 0;
};

// What every node knows before the first round.
struct Knowledge {
  uint64_t nodes = 0;       // An upper bound on n, and on the range of IDs.
  uint64_t max_degree = 0;  // An upper bound on the largest degree.
  uint32_t id_bits = 1;     // The width of an ID: ceil(log2 n), at least 1.
  uint64_t bandwidth = 0;   // Bits per edge, direction and round.
  // With weights, the largest in magnitude, rounded up; at least 1.
  uint64_t max_weight = 0;
  // With an input, the smallest and the largest of its whole numbers.
  std::optional<InputRange> input_range = std::nullopt;

  // The knowledge that follows from the two bounds, at the default bandwidth of
  // max(32, 4 ceil(log2 n)).
  static Knowledge For(uint64_t nodes, uint64_t max_degree) {
    const uint32_t id_bits = std::max(1U, CeilLog2(nodes));
    return {nodes, max_degree, id_bits, std::max(32U, 4 * id_bits)};
  }

  // The rounds that one exchange of messages of up to `bits` bits takes.
  uint64_t RoundsFor(uint64_t bits) const {
    return std::max<uint64_t>(1, CeilDiv(bits, bandwidth));
  }

  // The bits that an ID can really occupy, whatever bound the nodes were told.
  uint32_t stored_id_bits() const { return std::min(id_bits, 32U); }
};

}  // namespace lockstep
