// An audit, from a request to a verdict that a person can read.
#pragma once

#include <array>
#include <functional>
#include <string>

#include <lockstep/bench/experiment/request/request.h>
#include <lockstep/engine/audit/audit.h>

namespace lockstep::experiment {

// What the two graphs of a pair are called.
inline const std::array<std::string, 2> kSides = {"first", "second"};

struct AuditOutcome {
  std::string verdict;  // A few lines.
  // False if it found no fault only because it could compare nothing.
  bool checked = true;
  std::optional<audit::PairTrial> failed;
};

// Throws the input Failure of an algorithm that refuses what the audit gives
// it.
AuditOutcome Audit(const Request& request,
                   std::function<void(uint64_t pair)> on_pair = nullptr);

}  // namespace lockstep::experiment
