// What the nodes did in one run, as far as the audit compares it.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <lockstep/engine/executor/witness.h>

namespace lockstep::audit {

// A phase without a budget may end in each component at a time of its own. The
// engine starts the next when the last is done, which can only add rounds. So
// besides its round, an event has a `time`, which starts again from 0 after
// each such phase. It is kUntimed where the components keep their own. On a
// connected pair no other component can add rounds, so the time is the round.
inline constexpr uint64_t kUntimed = ~uint64_t{0};

struct Transcript {
  // A program, a budgeted phase, a loop, or a Local that set outputs.
  struct Start {
    uint64_t key;  // Stands for its path and loop indices.
    uint64_t round;
    uint64_t time;
    uint32_t phase;  // In `phases`.
    internal::TimeGiven time_given;
  };
  // All that a node sent in one round.
  struct Sends {
    uint64_t round;
    uint64_t time;
    uint64_t digest;
    size_t start;  // In `starts`.
  };
  // A node changed or confirmed its output.
  struct Setting {
    uint64_t round;
    uint64_t time;
    uint64_t epoch;  // How often the time has jumped.
    size_t start;
    bool in_local;
    uint64_t messages_before;  // Of all nodes.
  };
  // All that reached a node in one round.
  struct MailOfRound {
    uint64_t round;
    uint64_t digest;

    bool operator==(const MailOfRound&) const = default;
  };
  struct NodeLog {
    // Both stop at the round in which a difference could reach the node, except
    // on a connected pair.
    std::vector<Sends> sends;
    std::vector<Setting> settings;
    std::vector<MailOfRound> mail;  // Kept only on a connected pair.
    std::optional<Setting> last_setting;
    std::vector<uint64_t> output;
  };
  // The end of a phase without a budget.
  struct OpenEnd {
    uint64_t round;
    bool all_at_once;       // Every node that took part halted in that round.
    bool whole_components;  // Of each, all nodes took part or none.
  };

  const std::string& PhaseOf(size_t start) const {
    return phases[starts[start].phase];
  }

  std::vector<std::string> phases;
  std::set<uint32_t> sending_phases;  // In `phases`.
  std::vector<Start> starts;
  std::vector<NodeLog> nodes;
  std::vector<OpenEnd> open_ends;
  uint64_t messages = 0;
  uint64_t rounds = 0;
  uint64_t first_untimed_round = kUntimed;
};

}  // namespace lockstep::audit
