#include <array>
#include <cmath>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/derandomize/derandomizer.h>
#include <lockstep/algorithms/power/neighborhoods.h>
#include <lockstep/algorithms/sparsify/sparsify.h>
#include <lockstep/algorithms/trees/pipeline.h>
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
    uint64_t degree = 0;
    for (uint32_t seat = 0; seat < near.first_root(); ++seat)
      degree += states.Get(seat) == 0 ? 1 : 0;
    const bool high = degree >= high_degree;
    if (!high && degree <= cap) return degree;

    std::array<uint32_t, 1 << kMostFreeBits> sampled;
    std::fill_n(sampled.begin(), bad.size(), 0);
    for (uint32_t seat = 0; seat < near.seats.size(); ++seat) {
      if (states.Get(seat) != 0) continue;
      // A neighbour counts 2, and the node itself 1.
      const uint32_t weight = seat < near.first_root() ? 2 : 1;
      block.ForEachSeedBelow(near.seats[seat].tree, threshold,
                             [&](uint32_t seed) { sampled[seed] += weight; });
    }
    for (size_t seed = 0; seed < bad.size(); ++seed) {
      bad[seed] +=
          sampled[seed] / 2 > cap || (high && sampled[seed] == 0) ? 1 : 0;
    }
    return degree;
  }
};

class Sparsifier {
 public:
  // `regions` may be null only if no iteration has a stage.
  Sparsifier(Network& net, const SparsifyOptions& options,
             const SeedRegions* regions)
      : net_(net),
        options_(options),
        constants_(options.constants, net.knowledge()),
        regions_(regions),
        sat_out_(net.size()) {
    if (regions == nullptr) return;
    derandomizer_.emplace(
        net, regions->forest,
        Derandomizer::Options{.free_bits = options.free_bits,
                              .blocks = regions->blocks_per_stage});
  }

  SparseSet Run(const NodeSet& candidates, bool keep_trees) {
    try {
      return Iterate(candidates, keep_trees);
    } catch (const Failure& failure) {
      if (!IsOutOfMemory(failure)) throw;
      FailLimit(
          absl::StrCat("the nodes' lists of IDs do not fit: ", failure.what(),
                       ". A larger --max-memory, a smaller -k or --subset",
                       options_.constants == SparsityConstants::Kind::kPaper
                           ? ", or --constants tight"
                           : "",
                       " would help"));
    }
  }

  const NodeSet& sat_out() const { return sat_out_; }

 private:
  SparseSet Iterate(const NodeSet& candidates, bool keep_trees) {
    result_.set = candidates;
    result_.trees = RootsOnly(net_, candidates);
    LearnIds(0, nullptr);
    for (uint64_t s = 1; s <= options_.k; ++s) {
      watchers_ = NodeSet::All(net_.size());
      SeatValues states(net_, *result_.trees, 2);
      NodeSet active = std::exchange(result_.set, NodeSet(net_.size()));
      for (uint32_t stage = 1; stage <= constants_.Stages(s); ++stage)
        Stage(s, stage, active, states);
      (result_.set |= active) -= sat_out_;
      if (s == options_.k && !keep_trees) break;
      LearnIds(s, &states);
      if (options_.after_iteration)
        options_.after_iteration(s, result_.set, *result_.trees);
    }
    if (!keep_trees) result_.trees.reset();
    return std::move(result_);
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

  NodeSet ChooseSample(uint64_t s, uint32_t stage, NodeSet& active,
                       SeatValues& states) {
    const Scope phase = net_.Phase("derandomize");
    const StageEvents events = {
        constants_.cap(),
        CeilDiv(constants_.ActiveDegreeBound(s), uint64_t{1} << stage),
        static_cast<uint64_t>(
            std::ceil(constants_.Probability(s, stage) * 0x1p32))};
    NodeSet sampled = active;
    NodeSet seedless = regions_->observers;
    result_.effort.blocks_tried += derandomizer_->FixSeeds(
        Mix(Mix(regions_->series, s), stage),
        [events](auto& /*node*/, NodeId tree, const SeedBlock& block,
                 std::span<uint32_t> bad, NodeId home, const Place& near,
                 SeatCells own, Flag /*sampled*/, Flag /*seedless*/,
                 Flag watcher) {
          if (tree == home && watcher)
            watcher = events.Count(block, near, own, bad) != 0;
        },
        [events](auto& node, NodeId tree, const SeedBlock& block, uint32_t seed,
                 NodeId home, const Place& /*near*/, SeatCells /*own*/,
                 Flag in_sample, Flag lacks_seed, Flag /*watcher*/) {
          if (tree != home) return;
          lacks_seed = false;
          if (in_sample)
            in_sample = block.Hash(node.id(), seed) < events.threshold;
        },
        regions_->home, std::as_const(*result_.trees), states, sampled,
        seedless, watchers_);

    // A whole region learns together that it has no seed.
    net_.Local(
        "sit-out", &seedless,
        [](auto& /*node*/, const Place& near, SeatCells own) {
          for (uint32_t seat = 0; seat < near.seats.size(); ++seat)
            own.Set(seat, kDeactivated);
        },
        std::as_const(*result_.trees), states);
    sat_out_ |= seedless;
    active -= seedless;
    return sampled - seedless;
  }

  Network& net_;
  const SparsifyOptions& options_;
  SparsityConstants constants_;
  const SeedRegions* regions_;
  std::optional<Derandomizer> derandomizer_;
  SparseSet result_;
  NodeSet sat_out_;
  NodeSet watchers_;  // Nodes that may still have an active neighbour.
};

}  // namespace

SparseSet Sparsify(Network& net, const SparsifyOptions& options,
                   const NodeSet& candidates) {
  // No iteration has more stages than the last.
  if (options.k == 0 ||
      SparsityConstants(options.constants, net.knowledge()).Stages(options.k) ==
          0) {
    return Sparsifier(net, options, nullptr).Run(candidates, true);
  }
  const Forest forest = [&] {
    const Scope phase = net.Phase("spanning-tree");
    return SpanningForest(net, ElectLeaders(net, candidates));
  }();
  const PerNode<NodeId> only_tree(net.size());
  const SeedRegions components = {forest, candidates, only_tree};
  return Sparsifier(net, options, &components).Run(candidates, true);
}

SparseSet SparsifyRegions(Network& net, const SparsifyOptions& options,
                          const NodeSet& candidates, const SeedRegions& regions,
                          NodeSet& sat_out) {
  if (!regions.blocks_per_stage)
    FailModel("regions cannot wait for each other without a budget");
  Sparsifier sparsifier(net, options, &regions);
  SparseSet result = sparsifier.Run(candidates, false);
  sat_out |= sparsifier.sat_out();
  return result;
}

SparseSet SparsifyBySampling(Network& net, uint64_t k,
                             const NodeSet& candidates) {
  const SparsityConstants constants(SparsityConstants::Kind::kPaper,
                                    net.knowledge());
  SparseSet result = {candidates};
  for (uint64_t s = 1; s <= k; ++s) {
    NodeSet active = std::exchange(result.set, NodeSet(net.size()));
    for (uint32_t stage = 1; stage <= constants.Stages(s); ++stage) {
      const Scope pass = net.Iteration(result.effort.stages++);
      NodeSet sampled(net.size());
      net.Local(
          "sample", &active,
          [chance = constants.Probability(s, stage)](auto& node, Flag chosen) {
            chosen = node.random().Chance(chance);
          },
          sampled);
      active -= SpreadFlag(net, "deactivate", 2 * s, sampled);
      result.set |= sampled;
    }
    result.set |= active;
  }
  return result;
}

}  // namespace lockstep
