// A ballot: one bit of a seed, fixed by conditional expectations in many trees
// at once.
//
// Each voter works out how much more it expects to pay if the bit is 1 than if
// it is 0. A convergecast adds up these differences, and the root announces a 1
// if the sum is negative. A tie goes to 0 and silence means 0, so a tree in
// which nobody cares sends nothing.
//
// Model:  CONGEST, deterministic.
// Rounds: a convergecast and a broadcast.
// Source: Claim 5.6, which sends both expectations.
#pragma once

#include <array>
#include <cstdint>

#include <lockstep/algorithms/trees/forest.h>

namespace lockstep {

// The trees on which seeds are fixed. They may overlap: a node has a say in at
// most one, and may relay in one more.
struct Regions {
  Forest forest;
  NodeSet observers;      // The nodes that have a say.
  PerNode<uint8_t> home;  // The seat in which an observer has it.
};

class Ballot {
 public:
  // All that a step needs of a node's place, in half a cache line: a ballot is
  // a thin wave, whose cost is its cache misses.
  struct Seats {
    std::array<uint64_t, 2> sum;  // 0 between ballots.
    std::array<uint32_t, 2> level;
    std::array<Port, 2> parent;  // kNoPort at a root, and for no seat.
  };
  // The trees that run up an edge to this node.
  struct Children {
    uint8_t count : 2;
    uint8_t first_seat : 1;
  };

  // Sums travel in `bits` bits. A tree's sum must fit that many with its sign,
  // and it must also fit 64: any further bits are sent, but hold zeros. The
  // network and the regions must outlive this.
  Ballot(Network& net, const Regions& regions, uint32_t bits);

  // For each of `voters`, which are observers, term(node, locals...) is its
  // expected cost if the bit is 1, less that if it is 0. Returns the observers
  // of the trees whose sum is negative, which take the bit 1.
  template <class Term, class... Locals>
  NodeSet Vote(const NodeSet& voters, const Term& term, Locals&... locals) {
    holders_.Clear();
    net_.Local(
        "expect", &voters,
        [&](auto& node, uint8_t home, Seats& seats, Flag holder,
            auto&&... own) {
          const int64_t difference = term(node, own...);
          if (difference == 0) return;
          seats.sum[home] = static_cast<uint64_t>(difference);
          holder = true;
        },
        regions_.home, seats_, holders_, locals...);
    return Decide();
  }

  static Rounds Duration(const Knowledge& known, const Forest::Bounds& bounds,
                         uint32_t bits);

 private:
  NodeSet Decide();

  Network& net_;
  const Regions& regions_;
  uint32_t bits_;
  PerNode<Seats> seats_;
  PerPort<Children> children_;
  NodeSet holders_;
  // The observers whose home is their first seat, and their second.
  std::array<NodeSet, 2> at_home_;
};

}  // namespace lockstep
