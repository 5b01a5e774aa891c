#include <algorithm>
#include <utility>

#include <lockstep/algorithms/mis/desire_levels.h>
#include <lockstep/algorithms/ruling/loglog_ruling.h>
#include <lockstep/algorithms/shattering/shattering.h>

namespace lockstep {
namespace {

using Approach = ShatteringOptions::Approach;

class Shatterer {
 public:
  Shatterer(Network& net, const ShatteringOptions& options,
            const NodeSet& candidates)
      : net_(net),
        known_(net.knowledge()),
        options_(options),
        mis_(net, options.k, candidates) {}

  ShatteringResult Run() && {
    PreShatter();
    result_.left = mis_.undecided;
    const Scope phase = net_.Phase("post-shattering");
    const uint64_t largest = std::clamp<uint64_t>(known_.nodes, 2, kMaxNodes);
    uint64_t guess = std::clamp<uint64_t>(
        uint64_t{known_.id_bits} * known_.id_bits, 2, largest);
    for (; !mis_.undecided.Empty();
         ++result_.attempts, guess = std::min(guess * guess, largest)) {
      const Scope attempt = net_.Iteration(result_.attempts);
      Attempt(guess);
    }
    result_.set = std::move(mis_.set);
    return std::move(result_);
  }

 private:
  void PreShatter() {
    const uint64_t degree =
        options_.degree_bound.value_or(PowerDegreeBound(known_, options_.k));
    const uint64_t steps = result_.pre_steps = options_.pre_steps.value_or(
        uint64_t{8} * std::max(1U, CeilLog2(degree)));
    const bool beeping = options_.approach == Approach::kBeeping;
    const uint64_t bits = !beeping         ? BitsFor(steps) + 1
                          : options_.k > 1 ? 2 * known_.id_bits
                                           : 1;
    const Rounds budget =
        Rounds(steps) * options_.k * (known_.RoundsFor(bits) + 1);
    const auto run = [&](uint64_t index) {
      const Scope iteration = net_.Iteration(index);
      net_.Phase("pre-shattering", budget, [&] {
        (beeping ? BeepingMis : DesireMis)(net_, mis_, steps);
      });
    };
    run(0);
    if (options_.approach != Approach::kTwoPhase) return;
    // Only undecided nodes speak, so the second run is on the small components.
    small_components_ = mis_.undecided;
    run(1);
  }

  Balls FormBalls() {
    // Rulers must be 5 apart in G^k.
    const LogLogPlan plan(
        known_, options_.approach == Approach::kBeeping ? 5 * options_.k : 4);
    const NodeSet* region = small_components_ ? &*small_components_ : nullptr;
    LogLogRuling ruling = [&] {
      const Scope phase = net_.Phase("ruling-set");
      return LogLogRuling(net_, plan, mis_.undecided, region);
    }();
    // Few trees meet in practice, so their number is guessed too.
    const uint64_t congestion =
        std::min(plan.Floods(1) + 1,
                 uint64_t{4} << std::min<uint64_t>(result_.attempts, 32));
    const Scope phase = net_.Phase("ball-graph");
    return GrowBalls(net_, options_.k, ruling.rulers(), ruling.balls(),
                     {plan.Radius(1), congestion}, region);
  }

  Decomposition DecomposeBalls(const Balls& balls, uint64_t guess) {
    const Scope phase = net_.Phase("decompose");
    BallGraph graph(net_, balls);
    return Decompose(graph.net(),
                     {.k = 2 * options_.k,
                      .size_bound = guess,
                      .via_bits = graph.via_bits()},
                     balls.rulers);
  }

  void Attempt(uint64_t guess) {
    const Balls balls = FormBalls();
    const Decomposition decomposition = DecomposeBalls(balls, guess);
    if (options_.observe)
      options_.observe(mis_.undecided, balls, decomposition);
    result_.balls += balls.rulers.Count();
    result_.colors =
        std::max<uint64_t>(result_.colors, decomposition.colors.size());

    ExecutionOptions executions = options_.executions;
    executions.k = options_.k;
    executions.size_guess = guess;
    const bool gather = options_.approach != Approach::kBeeping &&
                        known_.bandwidth == kUnlimited;
    const Scope phase = net_.Phase("clusters");
    net_.Repeat(decomposition.plan.colors, [&](uint64_t color) {
      const Clusters clusters =
          ExpandClusters(net_, balls, decomposition.colors[color],
                         decomposition.plan.horizon, mis_.undecided);
      result_.clusters += clusters.leaders.Count();
      mis_.Admit(net_, gather ? SolveAtLeaders(net_, clusters)
                              : SolveByExecutions(net_, clusters, executions,
                                                  mis_.relays));
      return color + 1 < decomposition.colors.size();
    });
  }

  Network& net_;
  const Knowledge& known_;
  const ShatteringOptions& options_;
  PartialMis mis_;
  std::optional<NodeSet> small_components_;
  ShatteringResult result_;
};

}  // namespace

ShatteringResult Shatter(Network& net, const ShatteringOptions& options,
                         const NodeSet& candidates) {
  return Shatterer(net, options, candidates).Run();
}

}  // namespace lockstep
