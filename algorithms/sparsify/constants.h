// The numbers that steer sparsification. Every node works them out for itself.
#pragma once

#include <cstdint>

#include <lockstep/engine/model/knowledge.h>

namespace lockstep {

class SparsityConstants {
 public:
  // kPaper's hide the algorithm unless degrees pass 64 log n. kTight's are the
  // smallest under which a random seed is good with probability about 1/2.
  enum class Kind { kTight, kPaper };

  SparsityConstants(Kind kind, const Knowledge& known);

  // The bound on every node's Q-degree; the paper's 72 log n.
  uint64_t cap() const { return cap_; }

  // A bound on the active degree in G^s when iteration s starts; Delta_A.
  uint64_t ActiveDegreeBound(uint64_t s) const;
  uint32_t Stages(uint64_t s) const;
  // With which a node is sampled. Stages count from 1.
  double Probability(uint64_t s, uint32_t stage) const;

  // The most members of Q_s within s hops of a node, itself included. On a
  // graph of small degree that is less than the cap.
  uint64_t MostIds(uint64_t s) const;

 private:
  uint64_t DegreeOneHopOn(uint64_t ids) const;

  Kind kind_;
  Knowledge known_;
  double log_nodes_;
  double expected_samples_;  // Around a node of high active degree, at least.
  uint64_t cap_;
};

}  // namespace lockstep
