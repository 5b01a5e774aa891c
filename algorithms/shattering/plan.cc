// The shattering lemmas ask for O(log D) random steps, where D = min(n - 1,
// Delta^k) bounds the degree in G^k. That bound also serves under a subset;
// after sampling, the caller gives a smaller one. We take 8 ceil(log2 D) steps.
//
// Post-shattering costs hundreds of steps' worth of rounds before it decides
// its first node, even if only one is left. So by default the random steps go
// on for that long first. This at most doubles the bound, and it spares nearly
// every run the post-shattering. A number of steps that the caller gives is
// kept exactly.
//
// Rulers are more than 4k hops apart. With two phases, that is measured among
// the nodes that the first phase left. Components are tried as one cluster at
// the radii 16k, 32k and so on; the last radius is 19,632 for power-mis on
// grid:1000x1000. Each rung gets 8 colours, except the last, which has the
// budgets of the worst case. The bounds come from that rung.
//
// Theorem 1.4 keeps a factor log log log n in CONGEST, because the
// decomposition has O(log log n log log log n) colours and each runs O(log
// Delta + log log n) steps. The width of the IDs is in none of the bounds: the
// decomposition renames its participants when that saves slots.
#include <algorithm>

#include <lockstep/algorithms/mis/degree_scales.h>
#include <lockstep/algorithms/shattering/ball_graph.h>
#include <lockstep/algorithms/shattering/plan.h>

namespace lockstep {
namespace {

// The first radius at which a component is tried as one cluster, over k.
constexpr uint64_t kFirstRadius = 16;

uint64_t Doubled(Rounds value, uint64_t times) {
  for (; times > 0; --times) value = value * 2;
  return value.count();
}

// M = min(n, D^4 log n): the nodes in a component that pre-shattering leaves.
uint64_t ComponentBound(const Knowledge& known, uint64_t degree) {
  absl::uint128 size = known.id_bits;
  for (int power = 0; power < 4; ++power)
    size = std::min<absl::uint128>(size * degree, known.nodes);
  return std::max<uint64_t>(static_cast<uint64_t>(size), 2);
}

// Of a tree through `horizon` + 1 cells.
uint64_t ClusterDepth(uint64_t horizon, uint64_t cell_depth) {
  return (Rounds(horizon + 1) * (2 * cell_depth + 1)).count();
}

}  // namespace

ShatteringPlan::ShatteringPlan(const Knowledge& known,
                               const ShatteringOptions& options)
    : known_(known),
      options_(options),
      // The shattering lemmas count rulers that are 5 apart in G^k.
      ruling_(known, 4 * options.k) {
  const uint64_t degree = std::max<uint64_t>(
      2, options.sparse_degree.value_or(PowerDegreeBound(known, options.k)));
  const uint64_t most_nodes = ComponentBound(known, degree);
  const uint64_t most_balls = std::max(2U, known.id_bits);
  execution_steps_ = std::max<uint64_t>(
      1, options.execution_steps.value_or(4 * CeilLog2(most_nodes) + 8));
  short_radius_ = options.short_radius.value_or(ClusterDepth(
      tokens::Plan(known, options.k, most_balls).horizon, ruling_.Radius(1)));
  ruling() == nullptr ? PlanRungs(most_nodes, 0)
                      : PlanRungs(most_balls, ruling_.Radius(1));
  pre_steps_ = options.pre_steps ? *options.pre_steps : DefaultPreSteps(degree);
}

uint64_t ShatteringPlan::DefaultPreSteps(uint64_t degree) const {
  const uint64_t needed = 8 * uint64_t{CeilLog2(degree)};
  const uint64_t runs =
      options_.approach == ShatteringOptions::Approach::kTwoPhase ? 2 : 1;
  const uint64_t spare =
      (ZoneRounds() + RadiusRounds(0, kFirstRadius * options_.k)).count() /
      runs;
  // A late step may be the dearer one, and there are fewer steps than this.
  const uint64_t most = needed + spare;
  return needed + spare / CeilDiv(RoundsOfPreSteps(most).count(), most);
}

void ShatteringPlan::PlanRungs(uint64_t most_balls, uint64_t ruling_radius) {
  const uint64_t k = options_.k;
  const tokens::Plan full(known_, k, most_balls);
  uint64_t radius =
      std::max<uint64_t>(1, options_.first_ball_radius.value_or(32 * k));
  for (uint64_t sparsity = 2;; radius *= 2, sparsity *= 4) {
    radius = std::min(radius, ruling_radius);
    sparsity = std::min(sparsity, full.full_sparsity);
    const bool last = radius == ruling_radius && sparsity == full.full_sparsity;
    rungs_.push_back({radius,
                      ClusterDepth(full.horizon, CellDepth(k, radius)),
                      last ? full.colors : options_.early_colors,
                      {.k = k,
                       .size_bound = most_balls,
                       .via_bits = BallGraph::ViaBits(known_),
                       .sparsity = sparsity,
                       .renamings = options_.renamings}});
    if (last) return;
  }
}

uint64_t ShatteringPlan::PreSteps(uint64_t attempt) const {
  return Doubled(pre_steps_, attempt);
}

uint64_t ShatteringPlan::ExecutionSteps(uint64_t attempt) const {
  return Doubled(execution_steps_, attempt);
}

std::vector<uint64_t> ShatteringPlan::Radii(uint64_t attempt) const {
  const uint64_t last = Doubled(short_radius_, attempt);
  std::vector<uint64_t> radii;
  for (uint64_t radius = kFirstRadius * options_.k; radius < last;
       radius = Doubled(radius, 1)) {
    radii.push_back(radius);
  }
  if (last != 0) radii.push_back(last);
  return radii;
}

bool ShatteringPlan::gathers() const {
  return options_.approach != ShatteringOptions::Approach::kBeeping &&
         known_.bandwidth == kUnlimited;
}

Rounds ShatteringPlan::PreRounds(uint64_t attempt) const {
  return RoundsOfPreSteps(PreSteps(attempt));
}

// Each step ends with the k rounds in which the winners announce themselves.
Rounds ShatteringPlan::RoundsOfPreSteps(uint64_t steps) const {
  const uint64_t k = options_.k;
  if (options_.approach == ShatteringOptions::Approach::kBeeping)
    return (PowerBeep::HearRounds(known_, k) + k) * steps;
  if (options_.marking == ShatteringOptions::Marking::kDegrees)
    return DegreeScalesRounds(known_, steps);
  return Rounds(known_.RoundsFor(BitsFor(steps) + 1) + k) * steps;
}

Rounds ShatteringPlan::ZoneRounds() const {
  return (ruling() != nullptr ? ruling_.FirstPassRounds(known_) : 0) +
         options_.k / 2;
}

Rounds ShatteringPlan::RadiusRounds(uint64_t attempt, uint64_t radius) const {
  return ElectionRounds(known_, radius) + SolveRounds(attempt, radius);
}

Rounds ShatteringPlan::BallGraphRounds(const Rung& rung) const {
  return GrowCellsRounds(known_, options_.k, rung.ball_radius) +
         BallGraph::SetupRounds(known_,
                                CellDepth(options_.k, rung.ball_radius));
}

Rounds ShatteringPlan::ColorRounds(uint64_t attempt, const Rung& rung) const {
  const uint64_t cell_depth = CellDepth(options_.k, rung.ball_radius);
  const auto step = [&](uint64_t bits) {
    return BallGraph::StepRounds(known_, cell_depth, bits);
  };
  return cell_depth + lockstep::ColorRounds(known_, rung.decomposition, step) +
         ExpansionRounds(known_, cell_depth, rung.cluster_depth) +
         SolveRounds(attempt, rung.cluster_depth);
}

Rounds ShatteringPlan::SolveRounds(uint64_t attempt, uint64_t depth) const {
  return ShortIdRounds(known_, depth) +
         (gathers() ? GatheringRounds(known_, depth)
                    : ExecutionRounds(known_, options_.k,
                                      ExecutionSteps(attempt), depth)) +
         options_.k;
}

}  // namespace lockstep
