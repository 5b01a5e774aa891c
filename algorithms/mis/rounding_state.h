// What a node holds during one iteration of rounding_mis.h. Only undecided
// nodes count here, and each edge between two of them points towards the one
// with the larger degree, or on a tie the larger ID. A node has:
//
//   a value, x       the probability with which it would mark itself. It starts
//                    at about 1/(4 degree), and is always 0 or a power of two.
//   an in-degree, w  the number of edges that point at it. They all disappear
//                    if one of its neighbours joins the MIS.
//   a set, S         some of the neighbours whose edges point at it, just
//                    enough for their values to add up to 1/4, or else all of
//                    them. It counts on one of these to join.
//   a demand, a      the sum of the in-degrees of the nodes whose sets hold it.
//                    That is the progress with which its joining is credited.
#pragma once

#include <cstdint>
#include <optional>

#include <lockstep/algorithms/coloring/renaming.h>
#include <lockstep/engine/model/knowledge.h>

namespace lockstep::rounding {

// What is known of a node by itself and by its neighbours. Most steps only
// note a neighbour's move, so what moves is kept apart, and small.
struct Share {
  // For the colouring of the current level: the ID, or what renaming made of
  // it. There are at most 34 levels, which keeps names and slots short.
  uint32_t name;
  uint16_t slot;
  // The fractional value x is 2^(level - L), or 0.
  uint8_t level;
  bool zeroed : 1;
  bool committed : 1;  // To `slot`, at the current level.

  // The rest is known only of a neighbour.
  bool live : 1;
  bool outward : 1;    // The edge points at it.
  bool in_my_set : 1;  // S(this node) holds it.
  // In a renaming: its polynomial has been seen to agree with this node's
  // nowhere in this node's interval, and with no other member's in its own.
  bool apart_from_me : 1;
  bool apart_in_set : 1;

  uint64_t value() const { return zeroed ? 0 : uint64_t{1} << level; }
  bool At(uint32_t current) const { return !zeroed && level == current; }
};
using Peer = Share;

// What stays the same during an iteration.
struct Standing {
  uint64_t demand;     // a: the in-degrees of the nodes whose set holds it.
  uint32_t in_degree;  // w.
  NodeId id;
};

struct Own : Share, Standing {
  uint32_t degree;
  uint64_t pair_weight_high;  // The weight of all its pairs, in two words.
  uint64_t pair_weight_low;
};

// The numbers that every node works out from the common knowledge.
struct Plan {
  explicit Plan(const Knowledge& known,
                std::optional<uint32_t> renamings = std::nullopt);

  uint32_t levels;  // L.
  uint32_t degree_bits;
  uint64_t iterations;
  RenamedColoring coloring;
};

}  // namespace lockstep::rounding
