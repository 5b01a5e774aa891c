// The virtual network G^s[Q], on which any algorithm runs unchanged while its
// messages travel in G.
//
// Rounds: each step of a phase costs one Q-message (q_message.h) of that
//         phase's width. A round in a nested budget costs that header's bound
//         for B bits.
// Source: lem:simulation.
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
