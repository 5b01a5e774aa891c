// The virtual network G^s[Q], whose nodes are the members of Q, and in which
// two are neighbours if they are at most s hops apart. Any algorithm runs on it
// unchanged, while its messages travel, and are counted, in G.
//
// Rounds: those of setting up a QMessenger (q_message.h), and then one
// Q-message
//         for each step of a phase, as wide as that phase's messages. Where a
//         budget is given to a group of phases, each of its rounds costs that
//         header's bound for a message that fills the bandwidth.
// Source: Lemma 4.6.
#pragma once

#include <lockstep/algorithms/power/q_message.h>

namespace lockstep {

// What the nodes of such a network know. Its bound on the degree is the host's
// times the trees' congestion.
Knowledge PowerKnowledge(Knowledge known, const Forest::Bounds& bounds);

class PowerNetwork : private Carrier {
 public:
  // `trees` are the neighbourhoods of `members`, of depth s >= 1. They and the
  // host must outlive this. Ports go by the order of the neighbours' IDs.
  PowerNetwork(Network& host, const Forest& trees, const NodeSet& members);

  Network& net() { return net_; }

 private:
  Rounds Duration(MessageSize size) const override {
    return messenger_.Duration(size);
  }
  Rounds Slowdown() const override { return slowdown_; }
  void Carry(MessageSize size, const Parcels& sent, Parcels& arrived) override {
    messenger_.Send("", size, sent, arrived);
  }

  QMessenger messenger_;
  Rounds slowdown_;
  Network net_;
};

}  // namespace lockstep
