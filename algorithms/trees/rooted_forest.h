// Broadcasts and convergecasts on disjoint trees that a plugin supplies, such
// as the fragments of a spanning tree that is being built.
//
// No node knows how deep those trees are, so each cast runs until its component
// is quiet (until_quiet.h).
//
// Model:  CONGEST, deterministic.
// Rounds: for trees of depth D in a component whose BFS tree has height h, at
//         most D + 3h steps, each of which carries a value and one more bit.
#pragma once

#include <cstdint>
#include <string_view>

#include <lockstep/algorithms/trees/tree_fold.h>
#include <lockstep/algorithms/trees/until_quiet.h>

namespace lockstep {

// ComponentTrees::ForestOf makes one. In every cast, `bits` is from 1 to 64, a
// value that does not fit in them is an error, and so is a cycle of parents.
// Nodes that do not take part get 0.
class RootedForest {
 public:
  // Tells each parent of its children, in one round.
  RootedForest(const QuietDetector& detector, const PerNode<Port>& parents,
               const NodeSet& participants);

  // Lets `components`, which are whole ones, sit out the casts that follow.
  void Drop(const NodeSet& components) {
    participants_ = participants_ - components;
  }

  // Each node gets its root's value.
  PerNode<uint64_t> Broadcast(std::string_view name,
                              const PerNode<uint64_t>& values,
                              uint32_t bits) const;
  // Each node gets the sum of its subtree's values, modulo 2^bits.
  PerNode<uint64_t> Sum(std::string_view name, const PerNode<uint64_t>& values,
                        uint32_t bits) const {
    return Gather(name, {TreeFold::Operation::kSum, bits}, values);
  }
  // Each node gets the smallest, or the largest, of its subtree's values.
  PerNode<uint64_t> Min(std::string_view name, const PerNode<uint64_t>& values,
                        uint32_t bits) const {
    return Gather(name, {TreeFold::Operation::kMin, bits}, values);
  }
  PerNode<uint64_t> Max(std::string_view name, const PerNode<uint64_t>& values,
                        uint32_t bits) const {
    return Gather(name, {TreeFold::Operation::kMax, bits}, values);
  }

 private:
  PerNode<uint64_t> Gather(std::string_view name, TreeFold fold,
                           const PerNode<uint64_t>& values) const;
  // Fails if some node still awaits a message after the cast `name`.
  void RefuseCycles(std::string_view name,
                    const PerNode<uint32_t>& awaited) const;

  QuietDetector detector_;
  NodeSet participants_;
  PerNode<Port> parents_;  // kNoPort at a root.
  PerNodeList<Port> children_;
};

}  // namespace lockstep
