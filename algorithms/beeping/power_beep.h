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

// Up to 64 instances side by side in one message, with short IDs.
class ParallelBeep {
 public:
  // A node's input and result. Bit i of a mask belongs to instance i.
  struct Channel {
    uint64_t beeps;
    NodeId short_id;  // Unique among the beepers within k hops.
    uint64_t heard;
  };

  ParallelBeep(Network& net, uint64_t k, uint32_t instances, uint32_t id_bits);

  // How many instances fit in one message; at least 1.
  static uint32_t InstancesThatFit(const Knowledge& known, uint32_t id_bits);

  // Sets `heard` at every node of `parties`, which alone may beep.
  void Hear(std::string_view name, const NodeSet& parties,
            PerNode<Channel>& channels, const NodeSet* relays = nullptr);

 private:
  Network& net_;
  uint64_t k_;
  uint32_t instances_;
  uint32_t id_bits_;
  PerNodeList<IdRange> known_;
};

}  // namespace lockstep
