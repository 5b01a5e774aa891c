// What a run reports about its communication. docs/model.md defines each count.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include <lockstep/engine/graph/node_index.h>

namespace lockstep {

namespace internal {
class Witness;
}  // namespace internal

struct Costs {
  uint64_t rounds = 0;
  uint64_t active_rounds = 0;
  uint64_t messages = 0;
  uint64_t bits = 0;
  uint64_t max_edge_bits = 0;

  bool operator==(const Costs&) const = default;
};

// Everything spent under one phase path, such as "luby/compare".
struct PhaseCosts {
  std::string name;
  Costs costs;
  double seconds = 0;
};

// One round in which some message was sent.
struct ActiveRound {
  uint64_t round = 0;  // From 0.
  std::string_view phase;
  uint64_t active_nodes = 0;  // The nodes that sent.
  uint64_t messages = 0;
  uint64_t bits = 0;
  uint64_t max_edge_bits = 0;
};

// What one edge carried in one direction in one round.
struct SentMessage {
  uint64_t round = 0;
  std::string_view phase;
  NodeIndex from = 0;
  NodeIndex to = 0;
  uint64_t bits = 0;
  // The fields in decimal, between spaces. A signal or a beep is "1". A
  // payload, or a fragment of a longer message, is a hexadecimal number such as
  // "0x2f", whose lowest bit was written first.
  std::string_view value;
};

// How a caller follows and bounds a run.
struct Supervision {
  // Called for each active round, in order, by the thread that started the run.
  // It may throw a Failure to end the run.
  std::function<void(const ActiveRound&)> on_round;
  // Called when the algorithm has ended and its verifier starts.
  std::function<void()> on_verify;
  // The run stops with a limit error rather than pass this many rounds.
  uint64_t max_rounds = std::numeric_limits<uint64_t>::max();
  // The run stops, cancelled, soon after this becomes true.
  const std::atomic<bool>* cancel = nullptr;
  // Called like `on_round`, for every message, in the order of round, sender
  // and receiver.
  std::function<void(const SentMessage&)> on_message;
  internal::Witness* witness = nullptr;  // For the audit and the replay.
};

}  // namespace lockstep
