// A Q-message: every member of a sparse set Q sends a message of its own to
// each other member within s hops.
//
// This folder lets the members of Q work as if they were neighbours.
// neighborhoods.h grows a tree of depth s around each of them. routes.h fixes
// the order in which messages cross the edges of those trees, this file moves
// the messages, and power_network.h wraps it all as a network on which any
// algorithm runs.
//
// A message in transit is called a record, and it climbs its receiver's tree.
// Let P bound the members within s - 1 hops of any node. On its first hop an
// edge carries the records of one sender, and on its last hop those for one
// receiver, so fewer than P in both cases. Only the hops in between can join P
// senders to P receivers, and for s = 2 there are none.
//
// Model:  CONGEST, deterministic.
// Rounds: for messages of m bits and a bandwidth of B, 2 ceil((P - 1)(m + 1)/B)
//         if s = 2, and at most 4P^2 m/B + 3s(1 + 2P^2/B) for any s. Setting up
//         takes the rounds of routes.h and one Q-message of IDs, once.
// Source: the Q-message of Lemma 4.2. The paper floods each message, with the
//         IDs of both ends, through a subtree of the sender's tree. Climbing
//         the receiver's tree loads no edge more, and needs no knowledge of the
//         neighbours' lists.
#pragma once

#include <cstdint>
#include <string_view>

#include <lockstep/algorithms/power/routes.h>
#include <lockstep/algorithms/trees/forest.h>
#include <lockstep/engine/model/carrier.h>

namespace lockstep {

class QMessenger {
 public:
  // Another member within s hops, and the seat that this one has in its tree.
  // A member's contacts are in order of ID, and that position is their port.
  struct Contact {
    NodeId id;
    uint32_t seat;
  };

  // Sets up the routes, in the phase "routes". `trees` are the members'
  // neighbourhoods (neighborhoods.h). They and the network must outlive this.
  QMessenger(Network& net, const Forest& trees, const NodeSet& members);
  QMessenger(const QMessenger&) = delete;
  QMessenger& operator=(const QMessenger&) = delete;
  // The rounds that the constructor takes.
  static Rounds SetupRounds(const Knowledge& known,
                            const Forest::Bounds& bounds);

  const PerNodeList<Contact>& contacts() const { return contacts_; }

  void Send(std::string_view name, MessageSize size, const Parcels& sent,
            Parcels& arrived);
  // The rounds that Send takes.
  Rounds Duration(MessageSize size) const {
    return Duration(net_.knowledge(), trees_.bounds(), size);
  }
  static Rounds Duration(const Knowledge& known, const Forest::Bounds& bounds,
                         MessageSize size);

  // The most records that cross one edge in one step.
  static uint64_t MostRecords(const Forest::Bounds& bounds);

 private:
  void CallRoll();

  Network& net_;
  const Forest& trees_;
  NodeSet members_;
  Routes routes_;
  PerNodeList<Contact> contacts_;
  // A member's list starts with an entry for each of its branches, which says
  // where in the list that branch's row of senders begins. The rows follow, and
  // give the port of each sender.
  PerNodeList<uint32_t> rows_;
  PerNodeList<uint64_t> early_pieces_;
  Parcels held_;  // Mail that arrived at the end of a stretch.
};

}  // namespace lockstep
