#include <algorithm>
#include <utility>

#include <lockstep/algorithms/mis/degree_scales.h>
#include <lockstep/algorithms/mis/desire_levels.h>
#include <lockstep/algorithms/shattering/ball_graph.h>
#include <lockstep/algorithms/shattering/shattering.h>

namespace lockstep {
namespace {

using Approach = ShatteringOptions::Approach;

// No node can tell that all are decided. The loops may stop then only because
// every later phase would be silent: all that is sent starts at an undecided
// node. Until then each phase runs, and is charged, in full.
class Shatterer {
 public:
  Shatterer(Network& net, const ShatteringOptions& options,
            const NodeSet& candidates, const ShatteringObserver& observe)
      : net_(net),
        options_(options),
        plan_(net.knowledge(), options),
        observe_(observe),
        mis_(net, options.k, candidates) {}

  ShatteringResult Run() && {
    result_.pre_steps = plan_.PreSteps(0);
    PreShatter();
    result_.left = mis_.undecided;
    while (!done()) {
      ++result_.attempts;
      result_.last_radius = result_.last_rung = std::nullopt;
      if (attempt_ != 0) PreShatter();
      if (!done()) PostShatter();
      ++attempt_;
    }
    result_.set = std::move(mis_.set);
    return std::move(result_);
  }

 private:
  bool done() const { return mis_.undecided.Empty(); }

  void PreShatter() {
    const auto run = [&](uint64_t index) {
      const Scope iteration = net_.Iteration(2 * attempt_ + index);
      net_.Phase("pre-shattering", plan_.PreRounds(attempt_), [&] {
        const uint64_t steps = plan_.PreSteps(attempt_);
        if (options_.approach == Approach::kBeeping) {
          BeepingMis(net_, mis_, steps);
        } else if (options_.marking == ShatteringOptions::Marking::kDegrees) {
          DegreeScalesMis(net_, mis_, steps);
        } else {
          DesireMis(net_, mis_, steps);
        }
      });
    };
    run(0);
    if (options_.approach != Approach::kTwoPhase) return;
    // Only undecided nodes speak, so the second run is on the small components.
    region_ = mis_.undecided;
    run(1);
  }

  void PostShatter() {
    const Scope attempt = net_.Iteration(attempt_);
    const Scope phase = net_.Phase("post-shattering");
    Zone zone = result_.zones.emplace_back(RuleAndFormZone());
    if (observe_.zone) observe_.zone(mis_.undecided, zone);
    for (const uint64_t radius : plan_.Radii(attempt_)) {
      SolveShortComponents(zone, radius);
      if (done()) return;
    }
    uint64_t colors = 0;
    for (size_t index = 0; index < plan_.rungs().size() && !done(); ++index) {
      const Scope iteration = net_.Iteration(index);
      colors += Climb(zone, plan_.rungs()[index]);
      result_.last_rung = index;
    }
    result_.colors = std::max(result_.colors, colors);
  }

  Zone RuleAndFormZone() {
    const NodeSet& undecided = mis_.undecided;
    if (plan_.ruling() == nullptr)
      return FormZone(net_, options_.k, undecided, undecided, undecided);
    const LogLogRuling ruling = [&] {
      const Scope phase = net_.Phase("ruling-set");
      return LogLogRuling(net_, *plan_.ruling(), undecided,
                          region_ ? &*region_ : nullptr);
    }();
    return FormZone(net_, options_.k, undecided,
                    ruling.rulers() | ruling.waiting(), ruling.paths());
  }

  void SolveShortComponents(Zone& zone, uint64_t radius) {
    const Scope iteration = net_.Iteration(radius);
    net_.Phase("short", plan_.RadiusRounds(attempt_, radius), [&] {
      zone.nodes -=
          Solve(zone, ElectLeaders(net_, zone, radius, mis_.undecided));
    });
    zone.rulers &= zone.nodes;
    result_.last_radius = radius;
  }

  // Returns the number of colours that had living balls.
  uint64_t Climb(const Zone& zone, const Rung& rung) {
    if (rung.colors == 0) return 0;
    std::optional<Cells> cells;
    std::optional<BallGraph> graph;
    net_.Phase("ball-graph", plan_.BallGraphRounds(rung), [&] {
      graph.emplace(net_,
                    cells.emplace(GrowCells(net_, options_.k, zone,
                                            rung.ball_radius, mis_.undecided)));
    });
    uint64_t used = 0;
    for (uint64_t index = 0; index < rung.colors && !done(); ++index) {
      const Scope iteration = net_.Iteration(index);
      net_.Phase("long", plan_.ColorRounds(attempt_, rung), [&] {
        const NodeSet living = LivingBalls(net_, *cells, mis_.undecided);
        used += living.Empty() ? 0 : 1;
        const ColorClass color = [&] {
          const Scope phase = net_.Phase("decompose");
          return MakeColor(graph->net(), rung.decomposition, living);
        }();
        if (observe_.color)
          observe_.color(mis_.undecided, rung, *cells, living, color);
        Solve(zone, ExpandClusters(net_, *cells, color, rung.cluster_depth,
                                   mis_.undecided));
      });
    }
    return used;
  }

  // Returns the trees of the clusters that it solved.
  NodeSet Solve(const Zone& zone, const Clusters& clusters) {
    ShortIds ids = AssignShortIds(net_, clusters);
    ClusterSolution solution =
        plan_.gathers() ? SolveAtLeaders(net_, clusters.trees, ids)
                        : SolveByExecutions(
                              net_, options_.k, plan_.ExecutionSteps(attempt_),
                              clusters.trees, ids, zone.nodes & mis_.relays);
    if (observe_.clusters) observe_.clusters(clusters, ids, solution);
    result_.clusters += (ids.leaders & solution.solved).Count();
    mis_.Admit(net_, solution.winners);
    return std::move(solution.solved);
  }

  Network& net_;
  const ShatteringOptions& options_;
  const ShatteringPlan plan_;
  const ShatteringObserver& observe_;
  PartialMis mis_;
  uint64_t attempt_ = 0;
  std::optional<NodeSet> region_;  // Of two-phase.
  ShatteringResult result_;
};

}  // namespace

ShatteringResult Shatter(Network& net, const ShatteringOptions& options,
                         const NodeSet& candidates,
                         const ShatteringObserver& observe) {
  return Shatterer(net, options, candidates, observe).Run();
}

}  // namespace lockstep
