// Adds up each node's costs, for Conditions::per_node. The executor reports
// what the nodes do, in the order of time and from one thread.
#pragma once

#include <cstdint>
#include <span>

#include <lockstep/engine/executor/witness.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/model/conditions.h>

namespace lockstep::internal {

// Follows the round from which each node knows its output. That is when it
// first called NoteDecided, or if it never did, when it last set or confirmed
// it.
class Decisions {
 public:
  explicit Decisions(NodeIndex nodes)
      : rounds_(nodes, NodeCosts::kNever), declared_(nodes) {}

  // Returns the nodes of the note's block that have decided anew.
  uint64_t Add(const BlockNote& note, uint64_t round);
  // NodeCosts::kNever for a node that has done none of that.
  const CountedVector<uint64_t>& rounds() const { return rounds_; }

 private:
  CountedVector<uint64_t> rounds_;
  NodeSet declared_;  // Those that have called NoteDecided.
};

class NodeTally {
 public:
  explicit NodeTally(NodeIndex nodes);

  // A message has one piece for each round that it takes.
  void Sends(NodeIndex node, uint64_t round, uint64_t pieces, uint64_t copies);
  void Receives(NodeIndex node, uint64_t pieces);
  // Those nodes of a block were needed until `round` began.
  void Act(uint32_t block, uint64_t nodes, uint64_t round);
  void Decide(std::span<const BlockNote> notes, uint64_t round);
  void FallsAsleep(NodeIndex node, uint64_t round);
  void Wakes(NodeIndex node, uint64_t round);

  // A node that never set its output knows it when the run ends, after
  // `rounds`, or from the start if it is `excused`. The `silent` have none.
  NodeCosts Finish(uint64_t rounds, const NodeSet& excused,
                   const NodeSet& silent) &&;

 private:
  void ActsUntil(NodeIndex node, uint64_t round);

  Decisions decisions_;
  NodeCosts costs_;  // Without `decided`.
  // The rounds that each node has slept through, its present sleep aside.
  CountedVector<uint64_t> slept_;
  // The round of its last act, or in which it fell asleep if that is later.
  CountedVector<uint64_t> last_seen_;
  NodeSet asleep_;
};

}  // namespace lockstep::internal
