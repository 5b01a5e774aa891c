// The search visits blocks of 2^b seeds (seed_block.h) in a fixed order. Each
// node counts its bad events under every seed of the block, and a convergecast
// sums them. If the total is below 2^b, the root fixes the b bits one at a
// time, with a convergecast and a broadcast each. Otherwise it stays silent,
// and the tree goes on to the next block. Either way, the bits that are left
// cost nothing.
//
// Over the family the expected number of bad events is about 1/2 or less, so
// about half the blocks or more pass. But IDs can be chosen against the order:
// about log n nodes around one hub spoil a block, so n nodes can spoil about
// n/log n of them. A caller that needs a bound must limit the blocks, and have
// another way to go on.
//
// On trees of height h a block takes at most about 2bh rounds. The paper fixes
// a whole seed in O(h log^2 n).
#include <algorithm>
#include <utility>

#include <lockstep/algorithms/derandomize/derandomizer.h>
#include <lockstep/algorithms/trees/pipeline.h>

namespace lockstep {
namespace {

// A root's verdict. Silence means that the block has failed.
constexpr uint64_t kBitIsOne = 1;
constexpr uint64_t kPassed = 2;
// No seed that is left has a bad event, so the other bits would all tie at 0.
constexpr uint64_t kRestAreZero = 4;
constexpr uint64_t kVerdictBits = 3;

// Holds a tree's bad events, added up over all the seeds of a block.
uint32_t EventSumBits(const Knowledge& known,
                      const Derandomizer::Options& options) {
  return BitsFor(known.nodes * options.events_per_seat) + options.free_bits;
}

}  // namespace

Derandomizer::Derandomizer(Network& net, const Forest& forest,
                           const Options& options)
    : net_(net),
      forest_(forest),
      options_(options),
      sum_bits_(EventSumBits(net.knowledge(), options)),
      searches_(net.size()),
      bad_events_(net.size()),
      searching_(net.size()),
      troubled_(net.size()),
      roots_(net.size()),
      sums_(net, forest, uint64_t{2} * sum_bits_),
      verdicts_(net, forest, kVerdictBits),
      no_log_(net.size()) {
  if (forest.shared())
    FailModel("trees that overlap cannot see each other's search end");
}

uint64_t Derandomizer::SearchBlocks(uint64_t series, BlockStep count,
                                    BlockStep adopt) {
  net_.Local(
      "open", nullptr,
      [](auto& /*node*/, const Place& place, List<Search> searches,
         Flag searching, Flag root) {
        searches.Clear();
        searches.Resize(place.seats.size());
        searching = !searches.empty();
        root = place.first_root() < place.seats.size();
      },
      forest_, searches_, searching_, roots_);

  uint32_t tried = 0;
  for (; !searching_.Empty() && options_.most_blocks != tried; ++tried) {
    const SeedBlock block(
        net_.knowledge(), options_.free_bits, series, tried,
        std::min(net_.knowledge().nodes, uint64_t{4} * net_.size()));
    troubled_.Clear();
    count(block);
    // Every node of a tree hears whether another bit follows.
    for (uint32_t bit = 0; FixBit(tried, bit);) ++bit;
    adopt(block);
  }
  return tried;
}

Rounds Derandomizer::BlockRounds(const Knowledge& known,
                                 const Forest::Bounds& bounds,
                                 const Options& options) {
  return (PipelineRounds(known, bounds,
                         uint64_t{2} * EventSumBits(known, options)) +
          PipelineRounds(known, bounds, kVerdictBits)) *
         std::max(options.free_bits, 1U);
}

bool Derandomizer::FixBit(uint32_t block, uint32_t bit) {
  const uint32_t seeds = 1U << options_.free_bits;
  const uint64_t sum_bits = sum_bits_;
  const State at_work = bit == 0 ? State::kOpen : State::kFixing;
  NodeSet holders = troubled_;
  net_.Local(
      "expect", &holders,
      [=](auto& /*node*/, auto searches, auto bad, SeatCells sums) {
        for (size_t seat = 0; seat < searches.size(); ++seat) {
          if (searches[seat].state != at_work) continue;
          for (uint32_t seed = searches[seat].seed; seed < seeds;
               seed += 1U << bit) {
            sums.Add(seat, (seed >> bit & 1) * sum_bits,
                     bad[seat * seeds + seed]);
          }
        }
      },
      std::as_const(searches_), std::as_const(bad_events_), sums_);
  Convergecast(net_, "convergecast", forest_, holders, sums_);

  NodeSet deciders(net_.size());
  NodeSet unfinished(net_.size());
  const bool last = bit + 1 >= options_.free_bits;
  const bool logs = options_.log != nullptr;
  net_.Local(
      "decide", &roots_,
      [=](auto& /*node*/, const Place& place, auto searches, SeatCells sums,
          SeatCells verdicts, Flag decider, Flag goes_on, List<Tally> log) {
        for (uint32_t seat = place.first_root(); seat < searches.size();
             ++seat) {
          if (searches[seat].state != at_work) continue;
          const std::array events = {sums.Get(seat, 0, sum_bits),
                                     sums.Get(seat, sum_bits, sum_bits)};
          if (logs) log.PushBack({place.seats[seat].tree, block, bit, events});
          if (bit == 0 && events[0] + events[1] >= seeds) continue;
          const bool one = events[1] < events[0] && seeds > 1;
          const bool done = last || events[one ? 1 : 0] == 0;
          verdicts.Set(seat, kPassed | (one ? kBitIsOne : 0) |
                                 (done ? kRestAreZero : 0));
          decider = true;
          if (!done) goes_on = true;
        }
      },
      forest_, std::as_const(searches_), sums_, verdicts_, deciders, unfinished,
      logs ? *options_.log : no_log_);
  net_.Local(
      "forget", &holders, [](auto& /*node*/, SeatCells sums) { sums.Clear(); },
      sums_);

  NodeSet told = deciders;
  Broadcast(net_, "broadcast", forest_, deciders, verdicts_, told);
  net_.Local(
      "fix", &told,
      [=](auto& /*node*/, List<Search> searches, SeatCells verdicts) {
        for (size_t seat = 0; seat < searches.size(); ++seat) {
          const uint64_t verdict = verdicts.Get(seat);
          if (verdict == 0) continue;
          searches[seat].seed |=
              static_cast<uint8_t>((verdict & kBitIsOne) << bit);
          searches[seat].state =
              (verdict & kRestAreZero) != 0 ? State::kFixed : State::kFixing;
        }
        verdicts.Clear();
      },
      searches_, verdicts_);
  return !unfinished.Empty();
}

}  // namespace lockstep
