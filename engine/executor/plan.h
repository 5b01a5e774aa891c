// How one step is carried out. PlanStep turns a few numbers about the step into
// a plan, and the rest of the executor only follows it. No plan changes an
// output or a count. docs/architecture.md has a table of the modes.
#pragma once

#include <cstdint>

#include <lockstep/engine/model/tuning.h>

namespace lockstep::internal {

enum class MessageKind : uint8_t {
  kFlag,     // A beep or a signal: one bit, at the sender.
  kReduced,  // One word, of which a receiver reads only a reduction.
  kLetter,   // Read one by one, and perhaps sent to single ports.
};

// How a node comes by its inbox.
enum class Mode : uint8_t {
  kPush,       // The inbox was put together before the node runs.
  kMark,       // The node was told that it has mail, and asks its neighbours.
  kPull,       // Every listening node asks its neighbours.
  kPortSlots,  // The same, but nobody broadcast: only port slots are read.
};

constexpr bool Pulls(Mode mode) {
  return mode == Mode::kPull || mode == Mode::kPortSlots;
}

// How broadcasts, or in Mode::kMark the news of them, get to their receivers
// before the nodes run.
enum class Route : uint8_t {
  kNone,
  kEarly,    // They were marked as they were sent, and are only collected.
  kDirect,   // One thread writes them to the inboxes.
  kBitmaps,  // Threads mark flags in bitmaps, which are then merged.
  kBins,  // Threads sort words by ranges of receivers, and take a range each.
  kLetters,    // Each becomes a letter for every neighbour.
  kDiagonals,  // Each block finds its receivers along the graph's diagonals.
  kCarrier,    // The network is virtual, and its carrier has brought them.
};

// What is fetched into the cache ahead of a push or a pull.
enum class Prefetch : uint8_t {
  kNone,
  kRows,   // The rows of a batch of nodes, which lie far apart.
  kAhead,  // The slots behind the arcs that a pull will come to next.
};

// Where messages to single ports are written.
enum class Outbox : uint8_t {
  kLetters,
  kLettersUntilDense,  // Port slots take over if many letters are written.
  kPortSlots,
};

// What one step sent.
struct Sent {
  uint64_t senders = 0;
  uint64_t broadcast_messages = 0;
  uint64_t letters = 0;
  uint64_t bits = 0;
};

struct StepFacts {
  // Of the network.
  uint64_t nodes = 0;
  uint64_t arcs = 0;
  uint64_t max_degree = 0;
  uint64_t diagonals = 0;  // How many, if the graph is known to have them.
  bool is_virtual = false;
  bool own_marks = false;      // Each thread has a bitmap for flags.
  bool may_use_slots = false;  // Nothing needs port messages as letters.
  // Of the program.
  MessageKind kind = MessageKind::kFlag;
  bool fixed_size = true;
  // Of the step before.
  Sent sent;
  bool pushed_early = false;
  bool wrote_slots = false;
  // Of this step.
  bool closed = false;  // It is the phase's last, and only receives.
  uint64_t due_nodes = 0;
  bool listeners_known = false;  // Or else the next two mean nothing.
  uint64_t listeners = 0;
  uint64_t listeners_degree = 0;  // An estimate of their mean.
};

struct StepPlan {
  Mode mode = Mode::kPush;
  Route route = Route::kNone;
  Prefetch prefetch = Prefetch::kNone;
  Outbox outbox = Outbox::kLetters;
  // Whether a step that writes port slots, or nothing, may read its inboxes
  // where they lie in the slots.
  bool reads_in_place = false;
  // Whether this step's flags are pushed as they are sent, while their rows are
  // in the cache, should there be few nodes to run in each block.
  bool early_if_thin = false;
  // The cost of the route, and of running the nodes, in pulled arcs.
  uint64_t route_work = 0;
  uint64_t run_work = 0;
};

StepPlan PlanStep(const StepFacts& facts, const Tuning& tuning);

}  // namespace lockstep::internal
