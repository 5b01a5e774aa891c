// The numbers that steer sparsification. Every node works them out for itself.
#pragma once

#include <cstdint>
#include <vector>

#include <lockstep/engine/model/knowledge.h>

namespace lockstep {

class SparsityConstants {
 public:
  // Under the paper's constants no stage runs unless degrees pass 64 log n. The
  // tight ones are the smallest under which a random seed is good with
  // probability about 1/2.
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

// The loads of a pass of by_clusters.h. A node's load in iteration s counts the
// members within s hops, itself included.
struct Loads {
  // For iterations 1 to k, each of which leaves no load above `limit`.
  Loads(const Knowledge& known, uint64_t k, uint64_t limit);

  // Bounds on a load as iteration s starts (D) and as it ends (P_s), from s =
  // 0.
  std::vector<uint64_t> before = {1};
  std::vector<uint64_t> after = {1};
};

}  // namespace lockstep
