// Decides which faults strike a run, and counts them. Each is a hash of the
// seed, the round and the IDs concerned, so none depends on the threads or on
// the order in which it is asked for.
#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/graph/node_set.h>
#include <lockstep/engine/model/conditions.h>
#include <lockstep/engine/model/knowledge.h>

namespace lockstep::internal {

// Thrown when a run has used up Conditions::patience.
class OutOfPatience : public Failure {
 public:
  OutOfPatience()
      : Failure(absl::ResourceExhaustedError("the run does not end")) {}
};

class FaultInjector {
 public:
  // `ids` is empty if each node's ID is its index, and must outlive this.
  FaultInjector(const Conditions& conditions, uint64_t seed, NodeIndex nodes,
                std::span<const NodeId> ids, const Knowledge& knowledge);

  bool noisy() const { return conditions_.noise > 0; }

  // Whether a message misses any of its `pieces`, which leave from `round` on.
  bool Drops(NodeIndex from, NodeIndex to, uint64_t round, uint64_t pieces);
  // Those of a block's `listeners` that mishear what arrives in `round`.
  uint64_t Flips(uint32_t block, uint64_t listeners, uint64_t round);
  // The nodes that have crashed by `round`, which must not go back.
  const NodeSet& CrashedBy(uint64_t round);

  // Both throw OutOfPatience.
  void CountPhase();
  void CountStep();

  const FaultCounts& counts() const { return counts_; }

 private:
  uint64_t Id(NodeIndex node) const { return ids_.empty() ? node : ids_[node]; }

  Conditions conditions_;
  std::span<const NodeId> ids_;
  uint64_t loss_key_;
  uint64_t noise_key_;
  // The crashes still to come, as rounds and nodes. The next is the last.
  CountedVector<std::pair<uint64_t, NodeIndex>> doomed_;
  NodeSet crashed_;
  uint64_t phases_ = 0;
  uint64_t steps_ = 0;  // Of the open phase.
  FaultCounts counts_;
};

}  // namespace lockstep::internal
