#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/derandomize/derandomizer.h>
#include <lockstep/algorithms/power/neighborhoods.h>
#include <lockstep/algorithms/sparsify/sample.h>
#include <lockstep/algorithms/sparsify/sparsify.h>
#include <lockstep/algorithms/sparsify/thinning.h>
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

// A node is high in a stage if it has at least this many other active nodes
// within s hops. No node has more than twice as many.
uint64_t HighDegree(const SparsityConstants& constants, uint64_t s,
                    uint32_t stage) {
  return CeilDiv(constants.ActiveDegreeBound(s), uint64_t{1} << stage);
}

Derandomizer::Options SearchOptions(const Knowledge& known,
                                    const SparsifyOptions& options) {
  return {.free_bits = options.free_bits,
          .most_blocks = options.most_blocks.value_or(known.id_bits)};
}

// How a tree that has run out of blocks finishes its stage.
//
// One thinning may leave some high nodes without a sample, but it deactivates
// at least a third of the wards, the active nodes near a high one. No node ever
// becomes a ward anew, so after log n / log(3/2) attempts there are none, and
// hence no high nodes. A node that sees the sample of one attempt loses all its
// active nodes, so it sees no other, and the cap holds.
//
// A high node that is not active has a load of only h, where the schedule
// assumes h + 1. Since h is at least 8, that adds at most 0.045 to the starting
// potential of 0.6, which stays below the 2/3 that the argument needs.
struct Fallback {
  Fallback(const Knowledge& known, const SparsityConstants& constants,
           uint64_t s, uint32_t stage)
      : high_degree(HighDegree(constants, s, stage)),
        attempts(1 +
                 static_cast<uint64_t>(std::log(known.nodes) / std::log(1.5))) {
    const uint64_t load_bound = std::min(known.nodes, 2 * high_degree + 1);
    if (load_bound > constants.cap())
      schedule.emplace(known.nodes, constants.cap(), load_bound);
  }

  uint64_t high_degree;  // h.
  uint64_t attempts;
  // There is none if the loads are so low that all active nodes can be sampled.
  std::optional<ThinningSchedule> schedule;
};

// Every node of a spanning tree has its say in that tree.
Regions SpanningRegions(Network& net, const NodeSet& candidates) {
  const Scope phase = net.Phase("spanning-tree");
  Regions regions = {SpanningForest(net, ElectLeaders(net, candidates)),
                     NodeSet(net.size()), PerNode<uint8_t>(net.size())};
  net.Local(
      "observe", nullptr,
      [](auto& /*node*/, const Place& place, Flag observer) {
        observer = !place.seats.empty();
      },
      std::as_const(regions.forest), regions.observers);
  return regions;
}

class Sparsifier {
 public:
  // `spanning_trees` may be null only if no iteration has a stage.
  Sparsifier(Network& net, const SparsifyOptions& options,
             const Regions* spanning_trees)
      : net_(net),
        options_(options),
        constants_(options.constants, net.knowledge()),
        spanning_trees_(spanning_trees) {
    if (spanning_trees == nullptr) return;
    derandomizer_.emplace(net, spanning_trees->forest,
                          SearchOptions(net.knowledge(), options));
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
    const NodeSet before = active;
    NodeSet sampled = ChooseSample(s, stage, active, states);
    Admit(s, sampled, active, states);
    if (!derandomizer_->without_seed().Empty()) {
      sampled |= FallBack(s, stage, active, states);
      ++result_.effort.thinned_stages;
    }
    if (options_.after_stage)
      options_.after_stage(s, stage, before, sampled, active);
    ++result_.effort.stages;
  }

  // The sample joins Q, and all nodes within 2s hops of it stop being active.
  void Admit(uint64_t s, const NodeSet& sampled, NodeSet& active,
             SeatValues& states) {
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
    active -= leaving;
    result_.set |= sampled;
  }

  NodeSet ChooseSample(uint64_t s, uint32_t stage, const NodeSet& active,
                       SeatValues& states) {
    const Scope phase = net_.Phase("derandomize");
    const StageEvents events = {
        constants_.cap(), HighDegree(constants_, s, stage),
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
    return sampled - derandomizer_->without_seed();
  }

  // Finishes a stage in the trees that found no seed, and returns their sample.
  NodeSet FallBack(uint64_t s, uint32_t stage, NodeSet& active,
                   SeatValues& states) {
    const Scope phase = net_.Phase("fallback");
    const Fallback plan(net_.knowledge(), constants_, s, stage);
    NodeSet sampled(net_.size());
    for (uint64_t attempt = 0;; ++attempt) {
      NearLists lists(net_.size());
      NodeSet high(net_.size());
      net_.Local(
          "list", &derandomizer_->without_seed(),
          [&](auto& node, const Place& near, SeatCells own, bool is_active,
              List<SeatPlan> list, Flag is_high) {
            own.ForEachWithout(kDeactivated | kSampled, [&](uint32_t seat) {
              list.PushBack({near.seats[seat], near.Parent(seat)});
            });
            is_high = list.size() >= plan.high_degree + (is_active ? 1 : 0);
            node.Require(!is_high || attempt < plan.attempts,
                         "is still high after the last thinning");
          },
          std::as_const(*result_.trees), states, std::as_const(active), lists,
          high);
      // Every node of a tree hears how many wards it has, and so when to stop.
      const Wards wards = AssignWards(net_, *spanning_trees_, s, high, active);
      if (wards.nodes.Empty()) return sampled;
      const NodeSet sample = plan.schedule
                                 ? Thin(net_, *spanning_trees_, *plan.schedule,
                                        active, lists, wards, nullptr)
                                 : wards.nodes;
      Admit(s, sample, active, states);
      sampled |= sample;
    }
  }

  Network& net_;
  const SparsifyOptions& options_;
  SparsityConstants constants_;
  const Regions* spanning_trees_;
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

StageObserver NotingDropouts(Network& net, StageObserver next) {
  return [&net, next = std::move(next)](
             uint64_t s, uint32_t stage, const NodeSet& active,
             const NodeSet& sampled, const NodeSet& left) {
    net.NoteDecided(active - sampled - left);
    if (next) next(s, stage, active, sampled, left);
  };
}

SparseSet Sparsify(Network& net, const SparsifyOptions& options,
                   const NodeSet& candidates) {
  if (!HasStages(net.knowledge(), options)) {
    return Sparsifier(net, options, nullptr).Run(candidates);
  }
  const Regions spanning_trees = SpanningRegions(net, candidates);
  return Sparsifier(net, options, &spanning_trees).Run(candidates);
}

Rounds SparsifyRounds(const Knowledge& known, const SparsifyOptions& options) {
  const SparsityConstants constants(options.constants, known);
  Rounds rounds = 0;
  for (uint64_t s = 0; s <= options.k; ++s)
    rounds = rounds + ExtensionRounds(known, s, constants.MostIds(s));
  if (!HasStages(known, options)) return rounds;

  rounds = rounds + ElectionRounds(known) + known.RoundsFor(known.id_bits);
  const Forest::Bounds tree = {.depth = known.nodes - 1, .congestion = 1};
  const Derandomizer::Options search = SearchOptions(known, options);
  const Rounds blocks = Derandomizer::BlockRounds(known, tree, search) *
                        search.most_blocks.value_or(0);
  for (uint64_t s = 1; s <= options.k; ++s) {
    const Rounds admit =
        PipelineRounds(known, {s, constants.MostIds(s - 1)}, 2) + 2 * s;
    const Rounds wards = WardsRounds(known, tree, s);
    for (uint32_t stage = 1; stage <= constants.Stages(s); ++stage) {
      const Fallback fallback(known, constants, s, stage);
      const Rounds thinning =
          fallback.schedule ? ThinningRounds(known, tree, *fallback.schedule)
                            : 0;
      rounds = rounds + blocks + admit + wards +
               (wards + thinning + admit) * fallback.attempts;
    }
  }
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
