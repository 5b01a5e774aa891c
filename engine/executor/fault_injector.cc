#include <algorithm>
#include <functional>

#include <lockstep/engine/executor/fault_injector.h>
#include <lockstep/engine/model/random.h>

namespace lockstep::internal {
namespace {

// These keep the faults apart from each other, and from the nodes' own streams,
// whose keys descend from Mix(seed, 0).
constexpr uint64_t kLossSeries = 0x1055;
constexpr uint64_t kCrashSeries = 0xc4a5;
constexpr uint64_t kNoiseSeries = 0x9015e;

bool Strikes(double chance, uint64_t key, uint64_t round, uint64_t place) {
  return static_cast<double>(Mix(Mix(key, round), place) >> 11) <
         chance * 0x1p53;
}

}  // namespace

FaultInjector::FaultInjector(const Conditions& conditions, uint64_t seed,
                             NodeIndex nodes, std::span<const NodeId> ids,
                             const Knowledge& knowledge)
    : conditions_(conditions),
      ids_(ids),
      loss_key_(Mix(seed, kLossSeries)),
      noise_key_(Mix(seed, kNoiseSeries)),
      crashed_(nodes) {
  const uint64_t crash_key = Mix(seed, kCrashSeries);
  const uint64_t span = conditions.crash_by.value_or(knowledge.id_bits);
  for (NodeIndex node = 0; node < nodes; ++node) {
    RandomStream random(crash_key, static_cast<NodeId>(Id(node)));
    if (random.Chance(conditions.crash))
      doomed_.emplace_back(random.Below(span), node);
  }
  std::ranges::sort(doomed_, std::greater<>());
}

bool FaultInjector::Drops(NodeIndex from, NodeIndex to, uint64_t round,
                          uint64_t pieces) {
  if (conditions_.loss == 0) return false;
  const uint64_t before = counts_.lost;
  const uint64_t arc = Id(from) << 32 | Id(to);
  for (uint64_t piece = 0; piece < pieces; ++piece) {
    if (Strikes(conditions_.loss, loss_key_, round + piece, arc))
      ++counts_.lost;
  }
  return counts_.lost != before;
}

uint64_t FaultInjector::Flips(uint32_t block, uint64_t listeners,
                              uint64_t round) {
  uint64_t flips = 0;
  for (uint64_t rest = listeners; rest != 0; rest &= rest - 1) {
    if (Strikes(conditions_.noise, noise_key_, round,
                Id(64 * block + LowestBit(rest)))) {
      flips |= rest & -rest;
    }
  }
  counts_.listened += CountBits(listeners);
  counts_.flipped += CountBits(flips);
  return flips;
}

const NodeSet& FaultInjector::CrashedBy(uint64_t round) {
  for (; !doomed_.empty() && doomed_.back().first <= round;
       doomed_.pop_back()) {
    crashed_.Insert(doomed_.back().second);
    ++counts_.crashed;
  }
  return crashed_;
}

void FaultInjector::CountPhase() {
  steps_ = 0;
  if (++phases_ > conditions_.patience) throw OutOfPatience();
}

void FaultInjector::CountStep() {
  // News may need n steps to cross the graph, and as many to come back.
  const uint64_t crossings = uint64_t{4} * crashed_.universe();
  if (++steps_ > crossings && steps_ - crossings > conditions_.patience)
    throw OutOfPatience();
}

}  // namespace lockstep::internal
