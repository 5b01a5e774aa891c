// One hashed colour of G^2k clusters the waiting nodes. Those that it leaves
// out sit the pass out, and so do those further from their centre than the
// guessed depth. The nodes within k hops of a cluster are its observers, and
// join its tree. A cluster sparsifies even where Delta is below the cap, since
// a small Q saves most of the messages.
//
// Let c be the guess at the loads. An iteration that starts with loads of at
// most D has ceil(log 2D) stages, and stage i does this:
//
//  1. It samples with probability 2^(i-1)/D. A seed is bad at an observer if it
//     samples more than c of its nodes, or none out of a load of D/2^i or more.
//  2. Each cluster takes the best seed of one block, and keeps it even if it is
//     bad somewhere.
//  3. An observer with more than c sampled nodes floods a veto s hops. Sampled
//     nodes that hear it do not join, and stay active.
//  4. The rest of the sample joins, and deactivates all nodes within 2s hops.
//     Those that leave flood the news s hops, with their IDs, so nobody needs
//     to know its children in their trees.
//
// A node that sees a sample loses all its active nodes, so it sees no second
// one, and never has more than c members within s hops.
#include <algorithm>
#include <array>
#include <utility>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/decompose/hashed_color.h>
#include <lockstep/algorithms/derandomize/best_seed.h>
#include <lockstep/algorithms/derandomize/seed_block.h>
#include <lockstep/algorithms/power/neighborhoods.h>
#include <lockstep/algorithms/sparsify/active_lists.h>
#include <lockstep/algorithms/sparsify/quick_pass.h>
#include <lockstep/algorithms/sparsify/regions.h>

namespace lockstep {
namespace {

// The last of them samples everybody.
uint32_t QuickStages(uint64_t load_bound) { return CeilLog2(2 * load_bound); }

// The bad events of a stage: more sampled nodes than the guess, and a high load
// with nobody sampled.
struct GuessedEvents {
  uint64_t guess;
  uint64_t high_load;
  uint64_t threshold;  // A node is sampled if its hash is below this.

  // Returns whether any seed is bad, and if so leaves a bit for each in `bad`.
  bool Find(const SeedBlock& block, ActiveList list, SeedSets::Own bad) const {
    const size_t load = list.size();
    if (load < high_load && load <= guess) return false;
    std::array<uint32_t, 1 << kMostFreeBits> sampled;
    std::fill_n(sampled.begin(), block.seeds(), 0);
    for (const SeatPlan& near : list)
      block.CountSeedsBelow(near.seat.tree, threshold, sampled);
    const uint32_t fewest = load >= high_load ? 1 : 0;
    bool any = false;
    for (uint32_t first = 0; first < block.seeds(); first += 8) {
      uint32_t byte = 0;
      for (uint32_t i = std::min(8U, block.seeds()); i-- > 0;) {
        const uint32_t count = sampled[first + i];
        byte = 2 * byte + (count < fewest ? 1 : 0) + (count > guess ? 1 : 0);
      }
      bad.bytes[first / 8] = static_cast<uint8_t>(byte);
      any |= byte != 0;
    }
    return any;
  }
};

class QuickSparsifier {
 public:
  QuickSparsifier(Network& net, const PassOptions& options, const Pass& pass)
      : net_(net),
        options_(options),
        pass_(pass),
        loads_(net.knowledge(), options.sparsify.k, pass.limit) {}

  SparseSet Run(const NodeSet& waiting) && {
    Cluster(waiting);
    const Scope phase = net_.Phase("sparsify");
    const uint64_t k = options_.sparsify.k;
    NearLists members = LearnLists(net_, result_.set, {});
    for (uint64_t s = 1; s <= k; ++s) {
      ExtendLists(net_, members, s - 1, loads_.after[s - 1]);
      ActiveLists lists(net_, std::move(members), s, loads_.after[s - 1]);
      Iterate(s, lists);
      members = std::move(lists).Joined();
    }
    seeding_.reset();
    if (options_.publish) {
      result_.set = net_.Publish(result_.set);
    } else {
      result_.trees = ConnectMembers(net_, std::move(members), result_.set, k,
                                     loads_.after[k]);
    }
    return std::move(result_);
  }

 private:
  // What it takes to fix seeds.
  struct Seeding {
    Seeding(Network& net, Regions given, uint32_t free_bits)
        : regions(std::move(given)), bad(net, free_bits) {}

    Regions regions;
    SeedSets bad;
  };
  struct Sample {
    NodeSet sampled;
    NodeSet crowded;  // Observers with more sampled nodes than the guess.
  };

  void Cluster(const NodeSet& waiting) {
    const Scope phase = net_.Phase("decompose");
    const uint64_t k = options_.sparsify.k;
    ColorClass color = HashedColor(net_, 2 * k, pass_.index, waiting);
    CutClusters(net_, 2 * k, pass_.index, pass_.depth, color);
    seeding_.emplace(net_, RegionsOf(net_, color, k, pass_.depth),
                     options_.sparsify.free_bits);
    if (options_.observe.after_color)
      options_.observe.after_color(pass_, k, color, seeding_->regions);
    result_.set = std::move(color.members);
  }

  // Whoever is still active at the end is dropped.
  void Iterate(uint64_t s, ActiveLists& lists) {
    NodeSet active = std::exchange(result_.set, NodeSet(net_.size()));
    LastingFlag deactivation(net_, static_cast<uint8_t>(2 * s));
    const uint32_t stages = QuickStages(loads_.before[s]);
    for (uint32_t stage = 1; stage <= stages; ++stage) {
      const Sample sample = stage < stages ? Choose(s, stage, active, lists)
                                           : Everybody(active, lists);
      const NodeSet joined =
          sample.sampled - SpreadFlag(net_, "veto", s, sample.crowded);
      if (options_.observe.after_veto) {
        options_.observe.after_veto(pass_, s, stage, active, sample.sampled,
                                    joined);
      }
      const NodeSet leaving =
          active & deactivation.Spread("deactivate", joined);
      lists.Announce(leaving, joined);
      active -= leaving;
      result_.set |= joined;
      ++result_.effort.stages;
    }
    if (options_.observe.after_iteration)
      options_.observe.after_iteration(pass_, s, result_.set);
  }

  Sample Everybody(const NodeSet& active, const ActiveLists& lists) {
    Sample sample = {active, NodeSet(net_.size())};
    net_.Local(
        "sample", &lists.watchers(),
        [guess = pass_.limit](auto& /*node*/, ActiveList list, Flag crowded) {
          crowded = list.size() > guess;
        },
        lists.lists(), sample.crowded);
    return sample;
  }

  Sample Choose(uint64_t s, uint32_t stage, const NodeSet& active,
                const ActiveLists& lists) {
    const Scope phase = net_.Phase("derandomize");
    const uint64_t bound = loads_.before[s];
    const GuessedEvents events = {
        pass_.limit, CeilDiv(bound, uint64_t{1} << stage),
        static_cast<uint64_t>(
            ((absl::uint128(1) << static_cast<int>(stage + 31)) + bound - 1) /
            bound)};
    const SeedBlock block(
        net_.knowledge(), options_.sparsify.free_bits,
        StageSeries(pass_.index, s, stage), 0,
        std::min(net_.knowledge().nodes, uint64_t{4} * net_.size()));
    ++result_.effort.blocks_tried;

    NodeSet troubled(net_.size());
    net_.Local(
        "count", &lists.watchers(),
        [&](auto& /*node*/, ActiveList list, SeedSets::Own bad, Flag any) {
          any = events.Find(block, list, bad);
        },
        lists.lists(), seeding_->bad, troubled);
    const PerNode<uint8_t> seeds =
        BestSeeds(net_, seeding_->regions, troubled, seeding_->bad);

    Sample sample = {active, NodeSet(net_.size())};
    net_.Local(
        "sample", &lists.watchers(),
        [&](auto& node, ActiveList list, uint8_t seed, bool any_bad,
            SeedSets::Own bad, Flag sampled, Flag crowded) {
          const auto is_sampled = [&](NodeId id) {
            return block.Hash(id, seed) < events.threshold;
          };
          if (sampled) sampled = is_sampled(node.id());
          if (!any_bad || !bad.Has(seed) || list.size() <= events.guess) return;
          uint64_t count = 0;
          for (const SeatPlan& near : list)
            count += is_sampled(near.seat.tree) ? 1 : 0;
          crowded = count > events.guess;
        },
        lists.lists(), seeds, std::as_const(troubled), seeding_->bad,
        sample.sampled, sample.crowded);
    return sample;
  }

  Network& net_;
  const PassOptions& options_;
  Pass pass_;
  Loads loads_;
  std::optional<Seeding> seeding_;
  SparseSet result_;
};

}  // namespace

SparseSet QuickPass(Network& net, const PassOptions& options, const Pass& pass,
                    const NodeSet& waiting) {
  return QuickSparsifier(net, options, pass).Run(waiting);
}

Rounds QuickPassRounds(const Knowledge& known, const PassOptions& options,
                       const Pass& pass) {
  const uint64_t k = options.sparsify.k;
  const uint32_t free_bits = options.sparsify.free_bits;
  const Loads loads(known, k, pass.limit);
  const Rounds seed =
      BestSeedsRounds(known, RegionBounds(k, pass.depth), free_bits);
  Rounds rounds = HashedColorRounds(known, 2 * k) +
                  RegionsRounds(known, k, pass.depth) +
                  ListsRounds(known, {loads.after.data(), k});
  if (!options.publish)
    rounds = rounds + ExtensionRounds(known, k, loads.after[k]);
  for (uint64_t s = 1; s <= k; ++s) {
    const uint32_t stages = QuickStages(loads.before[s]);
    const Rounds announce =
        ActiveLists::AnnounceRounds(known, s, loads.after[s - 1]);
    rounds = rounds + seed * (stages - 1) + (announce + 3 * s) * stages;
  }
  return rounds;
}

}  // namespace lockstep
