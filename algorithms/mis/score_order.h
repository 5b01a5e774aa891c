// The order in which a sequential greedy algorithm visits the nodes: by falling
// score, and among equal scores by rising ID. Greedy sets and first-fit colours
// both follow it. No node knows the whole order, but one exchange tells each
// node the order of itself and its neighbours, which is called its queue.
#pragma once

#include <bit>
#include <cstdint>
#include <span>

#include <lockstep/engine/runtime/network.h>

namespace lockstep {

// An integer that is ordered as the scores are. It is never 0, unless the score
// is NaN.
inline uint64_t OrderedScore(double score) {
  constexpr uint64_t kSign = uint64_t{1} << 63;
  const auto bits = std::bit_cast<uint64_t>(score);
  // Sign and magnitude become an offset, so -0 and 0 meet.
  return (bits & kSign) != 0 ? kSign - (bits ^ kSign) : kSign + bits;
}

// Stands for the node itself, where a queue otherwise names a port.
inline constexpr Port kOwnTurn = kNoPort - 1;
// The position of a node that is no candidate, and so is in no queue.
inline constexpr uint32_t kNotQueued = ~uint32_t{0};

struct QueueFacts {
  uint32_t neighbors;     // How many of the node's neighbours take part.
  uint32_t own_position;  // How many come before it, or kNotQueued.
};

struct ScoreQueues {
  // The ports to candidates in their order, and after them kNoPort.
  PerPort<Port> ports;
  PerNode<QueueFacts> facts;
};

// Who stands at a position of a node's queue: a port, kOwnTurn, or past the end
// kNoPort.
inline Port QueuedAt(std::span<const Port> ports, uint32_t own_position,
                     uint32_t position) {
  if (position == own_position) return kOwnTurn;
  const uint32_t index = position - (position > own_position ? 1 : 0);
  return index < ports.size() ? ports[index] : kNoPort;
}

// Gives each of the `participants` its queue of those that are `candidates`.
ScoreQueues QueueByScore(Network& net, const NodeSet& participants,
                         const NodeSet& candidates,
                         const PerNode<double>& scores);

// The rounds that this takes.
inline uint64_t QueueRounds(const Knowledge& known) {
  return known.RoundsFor(64 + known.id_bits);
}

}  // namespace lockstep
