#include <array>
#include <cmath>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/derandomize/derandomizer.h>
#include <lockstep/algorithms/power/neighborhoods.h>
#include <lockstep/algorithms/sparsify/sample.h>
#include <lockstep/algorithms/sparsify/sparsify.h>
#include <lockstep/algorithms/trees/pipeline.h>
#include <lockstep/algorithms/trees/scratch.h>
#include <lockstep/algorithms/trees/spanning_forest.h>

namespace lockstep {
namespace {

// What a node knows about each member within s hops, at its seat in that
// member's tree. The members in neither state are active.
constexpr uint64_t kDeactivated = 1;
constexpr uint64_t kSampled = 2;

// The bad events of a stage: more sampled neighbours than the cap (Psi), and a
// high active degree with nobody sampled (Phi).
struct StageEvents {
  uint64_t cap;
  uint64_t high_degree;
  uint64_t threshold;  // A node is sampled if its hash is below this.

  // Returns the active degree.
  uint64_t Count(const SeedBlock& block, const Place& near,
                 const SeatCells& states, std::span<uint32_t> bad) const {
    const auto room = ScratchArray<uint32_t, StageEvents>(near.seats.size());
    uint64_t degree = 0;
    states.ForEachWithout(kDeactivated | kSampled,
                          [&](uint32_t seat) { room[degree++] = seat; });
    const bool active = degree != 0 && room[degree - 1] == near.first_root();
    if (active) --degree;
    const bool high = degree >= high_degree;
    if (!high && degree <= cap) return degree;

    std::array<uint32_t, 1 << kMostFreeBits> sampled;
    std::fill_n(sampled.begin(), bad.size(), 0);
    for (const uint32_t seat : room.first(degree))
      block.CountSeedsBelow(near.seats[seat].tree, threshold, sampled);
    for (uint32_t seed = 0; seed < bad.size(); ++seed) {
      const bool none =
          sampled[seed] == 0 &&
          !(active &&
            block.Hash(near.seats[near.first_root()].tree, seed) < threshold);
      bad[seed] += sampled[seed] > cap || (high && none) ? 1 : 0;
    }
    return degree;
  }
};

class Sparsifier {
 public:
  // `spanning_trees` may be null only if no iteration has a stage.
  Sparsifier(Network& net, const SparsifyOptions& options,
             const Forest* spanning_trees)
      : net_(net),
        options_(options),
        constants_(options.constants, net.knowledge()) {
    if (spanning_trees == nullptr) return;
    derandomizer_.emplace(
        net, *spanning_trees,
        Derandomizer::Options{.free_bits = options.free_bits});
  }

  SparseSet Run(const NodeSet& candidates) && {
    WithMemoryAdvice(options_, [&] { Iterate(candidates); });
    return std::move(result_);
  }

 private:
  void Iterate(const NodeSet& candidates) {
    result_.set = candidates;
    result_.trees = RootsOnly(net_, candidates);
    LearnIds(0, nullptr);
    for (uint64_t s = 1; s <= options_.k; ++s) {
      watchers_ = NodeSet::All(net_.size());
      SeatValues states(net_, *result_.trees, 2);
      NodeSet active = std::exchange(result_.set, NodeSet(net_.size()));
      for (uint32_t stage = 1; stage <= constants_.Stages(s); ++stage)
        Stage(s, stage, active, states);
      result_.set |= active;
      LearnIds(s, &states);
      if (options_.after_iteration)
        options_.after_iteration(s, result_.set, *result_.trees);
    }
  }

  void LearnIds(uint64_t s, SeatValues* states) {
    const Scope phase = net_.Phase("learn-ids");
    result_.trees = ExtendNeighborhoods(net_, *std::move(result_.trees),
                                        constants_.MostIds(s), states);
  }

  void Stage(uint64_t s, uint32_t stage, NodeSet& active, SeatValues& states) {
    const NodeSet sampled = ChooseSample(s, stage, active, states);
    const NodeSet leaving =
        active & SpreadFlag(net_, "deactivate", 2 * s, sampled);
    net_.Local(
        "leave", &leaving,
        [](auto& /*node*/, const Place& near, bool chosen, SeatCells own) {
          own.Set(near.first_root(), chosen ? kSampled : kDeactivated);
        },
        std::as_const(*result_.trees), sampled, states);
    NodeSet told(net_.size());
    Broadcast(net_, "announce", *result_.trees, leaving, states, told);

    if (options_.after_stage)
      options_.after_stage(s, stage, active, sampled, active - leaving);
    active -= leaving;
    result_.set |= sampled;
    ++result_.effort.stages;
  }

  NodeSet ChooseSample(uint64_t s, uint32_t stage, const NodeSet& active,
                       SeatValues& states) {
    const Scope phase = net_.Phase("derandomize");
    const StageEvents events = {
        constants_.cap(),
        CeilDiv(constants_.ActiveDegreeBound(s), uint64_t{1} << stage),
        static_cast<uint64_t>(
            std::ceil(constants_.Probability(s, stage) * 0x1p32))};
    NodeSet sampled = active;
    result_.effort.blocks_tried += derandomizer_->FixSeeds(
        StageSeries(0, s, stage),
        [events](auto& /*node*/, NodeId /*tree*/, const SeedBlock& block,
                 std::span<uint32_t> bad, const Place& near, SeatCells own,
                 Flag /*sampled*/, Flag watcher) {
          if (watcher) watcher = events.Count(block, near, own, bad) != 0;
        },
        [events](auto& node, NodeId /*tree*/, const SeedBlock& block,
                 uint32_t seed, const Place& /*near*/, SeatCells /*own*/,
                 Flag in_sample, Flag /*watcher*/) {
          if (in_sample)
            in_sample = block.Hash(node.id(), seed) < events.threshold;
        },
        std::as_const(*result_.trees), states, sampled, watchers_);
    return sampled;
  }

  Network& net_;
  const SparsifyOptions& options_;
  SparsityConstants constants_;
  std::optional<Derandomizer> derandomizer_;
  SparseSet result_;
  NodeSet watchers_;  // Nodes that may still have an active neighbour.
};

// No iteration has more stages than the last.
bool HasStages(const Knowledge& known, const SparsifyOptions& options) {
  return options.k != 0 &&
         SparsityConstants(options.constants, known).Stages(options.k) != 0;
}

}  // namespace

SparseSet Sparsify(Network& net, const SparsifyOptions& options,
                   const NodeSet& candidates) {
  if (!HasStages(net.knowledge(), options)) {
    return Sparsifier(net, options, nullptr).Run(candidates);
  }
  const Forest forest = [&] {
    const Scope phase = net.Phase("spanning-tree");
    return SpanningForest(net, ElectLeaders(net, candidates));
  }();
  return Sparsifier(net, options, &forest).Run(candidates);
}

std::optional<Rounds> SparsifyRounds(const Knowledge& known,
                                     const SparsifyOptions& options) {
  if (HasStages(known, options)) return std::nullopt;
  const SparsityConstants constants(options.constants, known);
  Rounds rounds = 0;
  for (uint64_t s = 0; s <= options.k; ++s)
    rounds = rounds + ExtensionRounds(known, s, constants.MostIds(s));
  return rounds;
}

SparseSet SparsifyBySampling(Network& net, uint64_t k,
                             const NodeSet& candidates,
                             const StageObserver& after_stage) {
  const SparsityConstants constants(SparsityConstants::Kind::kPaper,
                                    net.knowledge());
  SparseSet result = {candidates};
  for (uint64_t s = 1; s <= k; ++s) {
    NodeSet active = std::exchange(result.set, NodeSet(net.size()));
    for (uint32_t stage = 1; stage <= constants.Stages(s); ++stage) {
      const Scope pass = net.Iteration(result.effort.stages++);
      const NodeSet sampled =
          SampleNodes(net, active, constants.Probability(s, stage));
      const NodeSet leaving = SpreadFlag(net, "deactivate", 2 * s, sampled);
      if (after_stage) after_stage(s, stage, active, sampled, active - leaving);
      active -= leaving;
      result.set |= sampled;
    }
    result.set |= active;
  }
  return result;
}

Rounds SamplingRounds(const Knowledge& known, uint64_t k) {
  const SparsityConstants constants(SparsityConstants::Kind::kPaper, known);
  Rounds rounds = 0;
  for (uint64_t s = 1; s <= k; ++s)
    rounds = rounds + 2 * s * constants.Stages(s);
  return rounds;
}

void WithMemoryAdvice(const SparsifyOptions& options,
                      absl::FunctionRef<void()> body) {
  try {
    body();
  } catch (const Failure& failure) {
    if (!IsOutOfMemory(failure)) throw;
    FailLimit("max-memory",
              absl::StrCat("the nodes' lists of IDs do not fit: ",
                           failure.what(), ". A larger ", Spell("max-memory"),
                           ", a smaller ", Spell("k"), " or ", Spell("subset"),
                           options.constants == SparsityConstants::Kind::kPaper
                               ? ", or " + Spell("constants", "tight")
                               : "",
                           " would help"));
  }
}

}  // namespace lockstep
