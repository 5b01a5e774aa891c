// Beeping on G^k: each node learns whether another node within k hops beeped.
//
// The difficulty is the echo. A beep that is passed on comes back to the node
// that made it, which must not take it for somebody else's. Where only silent
// nodes listen, the anonymous flag of flag.h is enough. PowerBeep serves the
// other case, and ParallelBeep runs many such beeps in one message.
//
// Model:  for k = 1 there is no echo, and this is the beeping model. For k = 2,
//         a relay says in one bit whether it knows of one beeper or of several.
//         From k = 3 on, a beep can reach a relay along two paths, so counting
//         fails. A beep then carries an ID, and a relay forwards two distinct
//         IDs if it has them.
// Rounds: k exchanges, of one bit for k <= 2 and of two IDs beyond.
// Source: Lemma 8.2. The two IDs that a relay forwards are the smallest and the
//         largest, and it speaks only when it has more than before. The number
//         of the step tells the distance left, so no counter is sent.
//
// This folder also has flag.h, which is enough where a node need not tell
// another's beep from the echo of its own.
#pragma once

#include <cstdint>
#include <string_view>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

class PowerBeep {
 public:
  PowerBeep(Network& net, uint64_t k);

  // What one call of Hear takes.
  static Rounds HearRounds(const Knowledge& known, uint64_t k);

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
