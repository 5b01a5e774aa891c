// The conditions of a run: the faults that strike it, and whether each node's
// costs are counted. docs/faults.md defines all of it, and RunUnder in
// plugin/run.h takes it.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>

#include <lockstep/engine/base/memory.h>

namespace lockstep {

// With any of these on, messages are delivered one edge at a time, which is
// slower. The defaults cost nothing.
struct Conditions {
  static constexpr uint64_t kDefaultPatience = 10'000;

  // The chance that a message is dropped.
  double loss = 0;
  // The chance that a node stops for good, in a round that is drawn uniformly
  // from those before `crash_by`. That defaults to the bits of an ID.
  double crash = 0;
  std::optional<uint64_t> crash_by = std::nullopt;
  // The chance, in each round of a phase of beeps, that a listener takes a beep
  // for silence or silence for a beep.
  double noise = 0;
  // Faults may keep an algorithm from ending. It is given up after this many
  // phases, or after this many steps more than 4n in one phase.
  uint64_t patience = kDefaultPatience;

  // Whether to count NodeCosts.
  bool per_node = false;

  bool has_faults() const { return loss > 0 || crash > 0 || noise > 0; }
};

struct FaultCounts {
  uint64_t lost = 0;      // Messages.
  uint64_t crashed = 0;   // Nodes.
  uint64_t flipped = 0;   // Of the times that a node listened for a beep.
  uint64_t listened = 0;  // All those times, if there is noise.

  bool operator==(const FaultCounts&) const = default;
};

// Each has one number for every node.
struct NodeCosts {
  static constexpr uint64_t kNever = std::numeric_limits<uint64_t>::max();

  // The round from which it knows its final output, or kNever if it has none.
  CountedVector<uint64_t> decided;
  // The rounds that it did not sleep through, until the last in which it acts.
  CountedVector<uint64_t> awake;
  CountedVector<uint64_t> sent;
  CountedVector<uint64_t> received;

  bool operator==(const NodeCosts&) const = default;
};

}  // namespace lockstep
