// The schedule of shattering.h and its budgets, from common knowledge alone.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <lockstep/algorithms/decompose/decomposition.h>
#include <lockstep/algorithms/ruling/loglog_ruling.h>

namespace lockstep {

// Steps and the short radius are those of attempt 0, and double with each.
struct ShatteringOptions {
  enum class Approach {
    // Theorem 1.2: BeepingMis, and then a ruling set with distances in G.
    kBeeping,
    // Theorem 1.4, for k = 1: the random steps of `marking`, and then the same.
    kOnePhase,
    // Those steps run twice, and the ruling set measures distances among the
    // nodes that the first run left.
    kTwoPhase,
  };
  // How a node of Theorem 1.4 chooses the chance with which it tries to join.
  enum class Marking {
    kDesireLevels,  // DesireMis.
    kDegrees,       // DegreeScalesMis, whose steps are counted per scale.
  };
  uint64_t k = 1;
  Approach approach = Approach::kBeeping;
  std::optional<uint64_t> pre_steps;  // plan.cc explains the default.
  // A small bound D on the degree in G^k[candidates]. Without it, D bounds the
  // degree in all of G^k. With it, every undecided node is a ruler, unless the
  // approach is kTwoPhase, whose ruling set stays among the candidates.
  std::optional<uint64_t> sparse_degree;
  // r*, the last radius at which a component is tried as one cluster; 0 skips
  // that. By default, the depth of a cluster of the last rung.
  std::optional<uint64_t> short_radius;

  // For making rare events common:
  std::optional<uint64_t> execution_steps;    // T; at least 1.
  std::optional<uint64_t> first_ball_radius;  // At least 1. By default, 32k.
  uint64_t early_colors = 8;                  // Of each rung but the last.
  std::optional<uint32_t> renamings;          // See RenamedColoring.

  Marking marking = Marking::kDesireLevels;
};

// One guess at what the decomposition of the ball graph needs.
struct Rung {
  uint64_t ball_radius;    // rho.
  uint64_t cluster_depth;  // h.
  uint64_t colors;
  DecompositionOptions decomposition;
};

// A budget is computed only when it is asked for, since a late one may
// overflow.
class ShatteringPlan {
 public:
  ShatteringPlan(const Knowledge& known, const ShatteringOptions& options);

  uint64_t PreSteps(uint64_t attempt) const;
  uint64_t ExecutionSteps(uint64_t attempt) const;
  // Null if every undecided node is a ruler.
  const LogLogPlan* ruling() const {
    const bool confined =
        options_.approach == ShatteringOptions::Approach::kTwoPhase;
    return options_.sparse_degree && !confined ? nullptr : &ruling_;
  }
  // Those at which components are tried as one cluster.
  std::vector<uint64_t> Radii(uint64_t attempt) const;
  // The last suffices for a component with up to its size bound in balls.
  const std::vector<Rung>& rungs() const { return rungs_; }
  // Whether leaders gather their clusters, in place of executions.
  bool gathers() const;

  Rounds PreRounds(uint64_t attempt) const;  // Two-phase takes this twice.
  Rounds ZoneRounds() const;                 // With the ruling set.
  Rounds RadiusRounds(uint64_t attempt, uint64_t radius) const;
  Rounds BallGraphRounds(const Rung& rung) const;
  Rounds ColorRounds(uint64_t attempt, const Rung& rung) const;

 private:
  uint64_t DefaultPreSteps(uint64_t degree) const;
  Rounds RoundsOfPreSteps(uint64_t steps) const;
  void PlanRungs(uint64_t most_balls, uint64_t ruling_radius);
  Rounds SolveRounds(uint64_t attempt, uint64_t depth) const;

  Knowledge known_;
  ShatteringOptions options_;
  LogLogPlan ruling_;
  uint64_t pre_steps_;
  uint64_t execution_steps_;
  uint64_t short_radius_;
  std::vector<Rung> rungs_;
};

}  // namespace lockstep
