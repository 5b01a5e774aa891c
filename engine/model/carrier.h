// What a virtual network needs from the network beneath it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/model/knowledge.h>
#include <lockstep/engine/model/lists.h>
#include <lockstep/engine/model/payload.h>
#include <lockstep/engine/model/rounds.h>

namespace lockstep {

// Node-local mail in transit: for each node, a list of (port, payload).
struct Parcels {
  Parcels() = default;
  explicit Parcels(NodeIndex nodes) : lists(nodes), holders(nodes) {}

  // Costs n/64 plus the number of holders.
  void Clear();

  PerNodeList<uint64_t> lists;
  NodeSet holders;  // The nodes whose list is not empty.
};

inline void AddParcel(List<uint64_t> list, Port port, Payload payload) {
  const size_t words = CeilDiv(payload.bits, 64);
  uint64_t* room = list.Extend(1 + words);
  room[0] = payload.bits << 32 | port;
  std::copy_n(payload.words, words, room + 1);
}

// Calls visit(port, payload) for each parcel in one node's list.
template <class Visit>
void ForEachParcel(std::span<const uint64_t> list, const Visit& visit) {
  for (size_t i = 0; i < list.size(); i += 1 + CeilDiv(list[i] >> 32, 64)) {
    visit(static_cast<Port>(list[i]),
          Payload{list.data() + i + 1, list[i] >> 32});
  }
}

// What all nodes know about the messages of a phase.
struct MessageSize {
  uint64_t max_bits;
  bool fixed;  // Whether each has exactly that many.
};

// Moves a virtual network's messages by running phases on its host network.
// Rounds here are the host's.
class Carrier {
 public:
  virtual ~Carrier() = default;

  // The rounds that Carry takes.
  virtual Rounds Duration(MessageSize size) const = 0;
  // The price of one virtual round in a budget. Duration must not exceed this
  // times the number of fragments in a message.
  virtual Rounds Slowdown() const = 0;

  // Fills the empty `arrived` from `sent`, with at most one parcel per port.
  // Phases with an empty name are charged to the virtual phase.
  virtual void Carry(MessageSize size, const Parcels& sent,
                     Parcels& arrived) = 0;
};

}  // namespace lockstep
