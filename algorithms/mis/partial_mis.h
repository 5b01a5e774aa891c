// An independent set of G^k while it grows: what all the MIS algorithms share.
//
// The algorithms of this folder each extend such a set. luby.h and
// bitwise_luby.h compare random priorities, desire_levels.h and degree_scales.h
// mark nodes at random, and rounding_mis.h needs no randomness. aggregation.h
// and compact_clusters.h also form a cluster around each member.
#pragma once

#include <cstdint>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

struct PartialMis {
  PartialMis(const Network& net, uint64_t power, NodeSet candidates);

  // The winners join, and beep for k rounds to those that they decide. They
  // must be undecided, and more than k apart.
  void Admit(Network& net, const NodeSet& winners);

  uint64_t k;
  NodeSet set;
  NodeSet undecided;
  // Holds every path of up to k edges between undecided nodes.
  NodeSet relays;
  // Whether a node's place in or out of the set is its final output, so that it
  // calls NoteDecided when it learns that.
  bool is_output = true;
};

// The next exponent of a desire level: it halves in a crowd, and otherwise
// doubles up to 1/2. From 0, the start, it becomes 1.
auto NextExponent(const auto& exponent, auto crowded) {
  return Select(crowded, exponent + 1U, Max(exponent, 2U) - 1U);
}

}  // namespace lockstep
