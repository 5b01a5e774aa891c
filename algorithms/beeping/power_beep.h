// Beeping on G^k: each node learns whether another node within k hops beeped.
//
// Model:  for k = 1, the beeping model. Beyond, CONGEST: a beep carries an ID,
//         and a relay forwards two distinct ones, so that a beeper can discount
//         its own echo.
// Rounds: k exchanges of two IDs per instance.
// Source: lem:simBeeping. The two that a relay forwards are the smallest and
//         the largest, and it speaks only when it has more than before. The
//         step tells the distance left, so no counter is sent.
#pragma once

#include <cstdint>
#include <string_view>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

class PowerBeep {
 public:
  PowerBeep(Network& net, uint64_t k);

  // The listeners that hear a beeper other than themselves. `relays` must hold
  // both sets and the paths between them; null means all nodes.
  NodeSet Hear(std::string_view name, const NodeSet& beepers,
               const NodeSet& listeners, const NodeSet* relays = nullptr);

 private:
  Network& net_;
  uint64_t k_;
  PerNode<NodeId> first_heard_;
};

// Up to 64 instances side by side in one message, with short IDs. A message
// starts with the width of its IDs, which sets the number of instances.
//
// Parties within k hops of each other must have the same width. A relay keeps
// the first width that it hears, the least on a tie, and ignores the others:
// once two have reached it, nothing that it sends can reach a party in time.
class ParallelBeep {
 public:
  static constexpr uint32_t kWidthBits = 6;

  // A node's input and result. Bit i of a mask belongs to instance i.
  struct Channel {
    uint64_t beeps;
    uint64_t heard;
    NodeId short_id;   // Unique among the parties within k hops.
    uint32_t id_bits;  // Its width: from 1 to that of an ID.
  };

  ParallelBeep(Network& net, uint64_t k);

  // As many as fit in one message; at least 1.
  static uint32_t Instances(const Knowledge& known, uint32_t id_bits);
  static uint64_t WidestMessage(const Knowledge& known);

  // Sets `heard` at every node of `parties`, which alone may beep.
  void Hear(std::string_view name, const NodeSet& parties,
            PerNode<Channel>& channels, const NodeSet* relays = nullptr);

 private:
  Network& net_;
  uint64_t k_;
  PerNode<uint8_t> widths_;
  PerNodeList<IdRange> known_;
};

}  // namespace lockstep
