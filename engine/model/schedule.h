#pragma once

#include <optional>

#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/model/rounds.h>

namespace lockstep {

// Who runs a program, and for how long. Each set is a flag that every node
// holds for itself; a null pointer means all nodes.
struct Schedule {
  // With a budget of T, nodes may send in steps 0 to T - 1, step T only
  // receives, and all T are charged. Without one the program must detect its
  // own end: it is an error if the network goes quiet before every node has
  // halted. If a phase follows, all nodes of a component must halt in the same
  // step, or they would not know when it starts; the audit checks that.
  std::optional<Rounds> budget;

  // Lets messages exceed the bandwidth. Each step then takes as many rounds as
  // the program's widest message needs.
  bool fragment = false;

  // The others count as halted from the start.
  const NodeSet* participants = nullptr;
  // The participants that run step 0. The others sleep until mail comes.
  const NodeSet* starters = nullptr;
  // The only nodes that run step T, by their flags as they are then.
  const NodeSet* audience = nullptr;
};

}  // namespace lockstep
