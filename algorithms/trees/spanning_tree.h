// Leader election with a BFS tree per component, ending by its own messages.
//
// Output: a SpanningTree, rooted at a candidate where the component has one.
// Model:  CONGEST, deterministic.
// Rounds: exactly 3h + 2 steps for a tree of height h.
// Source: the remark after Lemma 4.3. The winner is the smallest ID
//         under a fixed scramble, since in ID order a grid would cost D * m
//         messages.
#pragma once

#include <cstdint>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

// What a node knows about the tree of its component.
struct TreePlace {
  Port parent;  // kNoPort at the root.
  uint32_t depth;
  uint32_t height;         // Of the whole tree.
  bool root_is_candidate;  // False if the component has no candidate.
};

using SpanningTree = PerNode<TreePlace>;

SpanningTree ElectLeaders(Network& net, const NodeSet& candidates);

// The most that it can take: on a path, from one end.
Rounds ElectionRounds(const Knowledge& known);

}  // namespace lockstep
