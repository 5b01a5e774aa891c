// The method of conditional expectations, on one tree per component.
//
// A seed selects a hash function, which stands in for the nodes' coins. The
// nodes of a tree must agree on a seed under which none of them has a bad
// event. If the seeds cause less than one bad event on average, the root can
// fix one bit after another for the half with the lower average, and the seed
// that remains has none.
//
// In this folder, hash_family.h has the hash functions, and seed_block.h cuts
// them into blocks that are small enough to average over. This file searches
// the blocks for a seed without bad events. best_seed.h settles for the best
// seed of one block, and ballot.h fixes single bits by costs that the caller
// works out.
//
// Output: for each tree, a seed under which none of its bad events happens,
//         unless the tree gives up.
// Model:  CONGEST, deterministic.
// Rounds: for each block, a convergecast and a broadcast for each free bit,
//         until the root rejects the block or says that the rest are zero.
//         Nothing bounds the number of blocks but the caller's limit.
// Source: Claim 5.6, over one block of seeds at a time in place of the whole
//         family. docs/derandomization.md gives the reasons.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <lockstep/algorithms/derandomize/seed_block.h>
#include <lockstep/algorithms/trees/scratch.h>
#include <lockstep/algorithms/trees/seat_values.h>

namespace lockstep {

class Derandomizer {
 public:
  // What a root learned from one convergecast: the bad events summed over the
  // seeds that continue the fixed bits with 0, and with 1. Low bits go first.
  struct Tally {
    NodeId tree;
    uint32_t block;
    uint32_t bit;
    std::array<uint64_t, 2> events;
  };

  struct Options {
    uint32_t free_bits = 4;
    uint32_t events_per_seat = 1;       // The most that one seed can cause.
    PerNodeList<Tally>* log = nullptr;  // Kept by the roots, if given.
    // A tree gives up after so many blocks. By default it never does.
    std::optional<uint64_t> most_blocks;
  };

  // A tree goes on until it has a seed, so a component may have only one, whose
  // nodes all see it end. The network and the forest must outlive this.
  Derandomizer(Network& net, const Forest& forest, const Options& options);

  // Searches the blocks of a series, and returns how many it tried.
  //
  //   count(node, tree, block, bad, locals...) adds to bad[seed] the node's bad
  //       events in that tree under each seed of the block.
  //   adopt(node, tree, block, seed, locals...) is told the tree's seed.
  template <class Count, class Adopt, class... Locals>
  uint64_t FixSeeds(uint64_t series, const Count& count, const Adopt& adopt,
                    Locals&... locals) {
    const auto count_events = [&](const SeedBlock& block) {
      net_.Local(
          "count", &searching_,
          [&](auto& node, const Place& place, List<Search> searches,
              List<uint32_t> kept, Flag troubled, auto&&... own) {
            auto& bad = Scratch<std::vector<uint32_t>, Derandomizer>();
            bad.resize(searches.size() * block.seeds());
            for (size_t seat = 0; seat < searches.size(); ++seat) {
              if (searches[seat].state != State::kOpen) continue;
              count(node, place.seats[seat].tree, block,
                    std::span(bad).subspan(seat * block.seeds(), block.seeds()),
                    own...);
            }
            troubled = std::any_of(bad.begin(), bad.end(),
                                   [](uint32_t events) { return events != 0; });
            if (troubled) kept.Assign(bad);
          },
          forest_, searches_, bad_events_, troubled_, locals...);
    };
    const auto adopt_seeds = [&](const SeedBlock& block) {
      net_.Local(
          "adopt", &searching_,
          [&](auto& node, const Place& place, List<Search> searches,
              Flag searching, auto&&... own) {
            searching = false;
            for (size_t seat = 0; seat < searches.size(); ++seat) {
              Search& search = searches[seat];
              if (search.state == State::kOpen) searching = true;
              if (search.state != State::kFixed) continue;
              search.state = State::kAdopted;
              adopt(node, place.seats[seat].tree, block, uint32_t{search.seed},
                    own...);
            }
          },
          forest_, searches_, searching_, locals...);
    };
    return SearchBlocks(series, count_events, adopt_seeds);
  }

  // The nodes of the trees that gave up in the latest search. Each of them
  // knows that, since it has heard of no block that passed.
  const NodeSet& without_seed() const { return searching_; }

  // The most rounds that one block can take.
  static Rounds BlockRounds(const Knowledge& known,
                            const Forest::Bounds& bounds,
                            const Options& options);

 private:
  enum class State : uint8_t { kOpen, kFixing, kFixed, kAdopted };
  struct Search {
    State state;
    uint8_t seed;  // The bits that are fixed so far.
  };
  using BlockStep = absl::FunctionRef<void(const SeedBlock&)>;

  uint64_t SearchBlocks(uint64_t series, BlockStep count, BlockStep adopt);
  // Returns whether any tree has more bits to fix in this block.
  bool FixBit(uint32_t block, uint32_t bit);

  Network& net_;
  const Forest& forest_;
  Options options_;
  uint32_t sum_bits_;
  PerNodeList<Search> searches_;      // One for each seat.
  PerNodeList<uint32_t> bad_events_;  // For each seat and seed, if `troubled_`.
  NodeSet searching_;
  NodeSet troubled_;
  NodeSet roots_;
  SeatValues sums_;
  SeatValues verdicts_;
  PerNodeList<Tally> no_log_;
};

}  // namespace lockstep
