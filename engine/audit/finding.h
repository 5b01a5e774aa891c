// What the audit holds against an algorithm.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include <lockstep/engine/graph/node_index.h>

namespace lockstep::audit {

enum class Cause {
  kBarrier,
  kUnevenHalt,
  kLoudRest,
  kBudget,
  kLeak,
  kRepeatedDraws,
  kUntimedOutput,
  kUnrepeatable,
};

// The mistake behind a cause, and its cure, in a few sentences.
std::string_view Explanation(Cause cause);

struct Finding {
  Cause cause;
  NodeIndex node;
  uint64_t round;
  std::string phase;
  std::string what;  // Completes the sentence "node 7 ...".
};

}  // namespace lockstep::audit
