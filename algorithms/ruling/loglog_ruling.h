// A randomized ruling set with a partition into balls.
//
// Output: rulers that are more than k apart, and for each a ball of candidates
//         that is 2k-connected and has radius O(k^2 log log n).
// Model:  CONGEST, randomized. A member that draws no usable colour sits the
//         pass out, and the caller may run another.
// Rounds: O(k^2 log log n) per pass.
// Source: Claim 7.6, after Ghaffari (2019). A coarse part samples the
//         members until each node has O(log n) of them within k hops. Then
//         epoch i colours those at distance i apart, and compares the colours
//         bit by bit.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <lockstep/algorithms/power/degree_bound.h>
#include <lockstep/algorithms/ruling/compare_vectors.h>
#include <lockstep/algorithms/ruling/knockouts.h>

namespace lockstep {

struct LogLogPlan {
  LogLogPlan(const Knowledge& known, uint64_t power);

  uint64_t k;
  // For each coarse phase: the members within k hops of a node after it, at
  // most, and the chance of being sampled in it.
  std::vector<uint64_t> crowds;
  std::vector<double> chances;
  uint64_t values;     // K: a colour is one of so many values,
  uint32_t positions;  // t: at the first of so many positions that is clean.

  uint32_t color_bits() const { return CeilLog2(values * positions); }
  uint64_t Floods(uint64_t passes) const {
    return chances.size() + passes * (k * color_bits() + 1);
  }
  // The radius of a ball, and so the domination.
  uint64_t Radius(uint64_t passes) const {
    return 2 * k * chances.size() +
           passes * (color_bits() * k * (k + 1) / 2 + k);
  }
  // The most Steiner trees that meet at a node.
  uint64_t Congestion(uint64_t passes) const { return Floods(passes) + 1; }
  // Of the coarse part and one pass, without labelling.
  Rounds FirstPassRounds(const Knowledge& known) const;
};

class LogLogRuling {
 public:
  // For watching the invariants: the members after each coarse phase, from 0,
  // and after each epoch, from 1.
  using Observer =
      std::function<void(bool coarse, uint64_t index, const NodeSet& members)>;

  // Runs the coarse part and one pass. See Knockouts for `region`.
  LogLogRuling(Network& net, LogLogPlan plan, const NodeSet& candidates,
               const NodeSet* region = nullptr, Observer observe = nullptr);

  // Whether every candidate is in a ball. If not, Pass goes on with the rest.
  bool done() const { return waiting_.Empty(); }
  void Pass();
  // Tells the balls of the rulers since the last call whose they are. Returns
  // those rulers.
  NodeSet Label();

  uint64_t passes() const { return passes_; }
  const NodeSet& rulers() const { return rulers_; }
  // The members that sat the last pass out, and have no ruler within k hops.
  const NodeSet& waiting() const { return waiting_; }
  // They lead from every other candidate to a ruler or a waiting member.
  const NodeSet& paths() const { return balls_.paths(); }
  Knockouts& balls() { return balls_; }

 private:
  void Thin();
  // Returns the members that sit out.
  NodeSet Epoch(uint64_t distance, NodeSet& members);

  Network& net_;
  LogLogPlan plan_;
  const NodeSet* region_;
  Observer observe_;
  Knockouts balls_;
  NodeSet waiting_;
  NodeSet rulers_;
  NodeSet labeled_;
  // Of the current epoch.
  PerNode<CompareVectors::State> states_;
  PerNodeList<uint32_t> vectors_;
  PerNode<uint64_t> colors_;
  uint64_t passes_ = 0;
};

}  // namespace lockstep
