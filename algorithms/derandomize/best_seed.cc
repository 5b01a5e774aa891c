#include <algorithm>
#include <utility>

#include <lockstep/algorithms/derandomize/best_seed.h>
#include <lockstep/algorithms/trees/pipeline.h>

namespace lockstep {
namespace {

constexpr uint32_t kSeedDigitBits = 4;

// The bits of a seed that one convergecast fixes.
struct SeedDigit {
  SeedDigit(const Knowledge& known, uint32_t free_bits, uint32_t fixed_bits)
      : shift(fixed_bits),
        bits(std::min(kSeedDigitBits, free_bits - shift)),
        counter_bits(BitsFor(known.nodes) + free_bits - shift - bits) {}

  uint32_t values() const { return 1U << bits; }
  uint64_t all_counters_bits() const { return counter_bits * values(); }

  uint32_t shift;
  uint32_t bits;
  uint64_t counter_bits;
};

// Leaves each root's choice in `choices`, and returns the roots that have one
// other than 0.
NodeSet ChooseDigit(Network& net, const Regions& regions, SeedDigit digit,
                    const NodeSet& troubled, SeedSets& bad,
                    const PerNode<uint8_t>& seeds, SeatValues& choices) {
  SeatValues counters(net, regions.forest, digit.all_counters_bits());
  net.Local(
      "report", &troubled,
      [digit, end = 1U << bad.free_bits()](auto& /*node*/, uint8_t home,
                                           SeedSets::Own own, uint32_t seed,
                                           SeatCells cells) {
        for (; seed < end; seed += 1U << digit.shift) {
          if (!own.Has(seed)) continue;
          const uint32_t value = (seed >> digit.shift) % digit.values();
          cells.Add(home, value * digit.counter_bits, 1);
        }
      },
      regions.home, bad, seeds, counters);
  NodeSet holders = troubled;
  Convergecast(net, "convergecast", regions.forest, holders, counters);

  NodeSet senders(net.size());
  net.Local(
      "choose", &holders,
      [digit](auto& /*node*/, const Place& place, SeatCells cells,
              SeatCells choice, Flag sender) {
        const uint32_t root = place.first_root();
        if (root == place.seats.size()) return;
        const auto events = [&](uint32_t value) {
          return cells.Get(root, value * digit.counter_bits,
                           digit.counter_bits);
        };
        uint32_t best = 0;
        for (uint32_t value = 1; value < digit.values(); ++value) {
          if (events(value) < events(best)) best = value;
        }
        choice.Set(root, best);
        sender = best != 0;
      },
      regions.forest, counters, choices, senders);
  return senders;
}

}  // namespace

PerNode<uint8_t> BestSeeds(Network& net, const Regions& regions,
                           const NodeSet& troubled, SeedSets& bad) {
  PerNode<uint8_t> seeds(net.size());
  for (uint32_t fixed = 0; fixed < bad.free_bits(); fixed += kSeedDigitBits) {
    const SeedDigit digit(net.knowledge(), bad.free_bits(), fixed);
    SeatValues choices(net, regions.forest, digit.bits);
    const NodeSet senders =
        ChooseDigit(net, regions, digit, troubled, bad, seeds, choices);
    NodeSet told = senders;
    Broadcast(net, "broadcast", regions.forest, senders, choices, told);
    told &= regions.observers;
    net.Local(
        "fix", &told,
        [fixed](auto& /*node*/, uint8_t home, SeatCells choice, uint8_t& seed) {
          seed |= static_cast<uint8_t>(choice.Get(home) << fixed);
        },
        regions.home, choices, seeds);
  }
  return seeds;
}

Rounds BestSeedsRounds(const Knowledge& known, const Forest::Bounds& bounds,
                       uint32_t free_bits) {
  Rounds rounds = 0;
  for (uint32_t fixed = 0; fixed < free_bits; fixed += kSeedDigitBits) {
    const SeedDigit digit(known, free_bits, fixed);
    rounds = rounds + PipelineRounds(known, bounds, digit.all_counters_bits()) +
             PipelineRounds(known, bounds, digit.bits);
  }
  return rounds;
}

}  // namespace lockstep
