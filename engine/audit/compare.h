// Compares the runs on a pair of graphs. A node must do the same in both before
// its horizon, which is the first round in which it may know of a difference.
//
// For a node at distance d from every difference, that is round d. On a
// connected pair the horizon is found from the transcripts instead: it is the
// first round in which the node receives other mail in one run than in the
// other. That can be long after round d, and so reaches past an election.
#pragma once

#include <array>
#include <optional>
#include <set>
#include <span>
#include <string>

#include <lockstep/engine/audit/finding.h>
#include <lockstep/engine/audit/transcript.h>

namespace lockstep::audit {

using Transcripts = std::array<Transcript, 2>;

// The earliest breach of that rule. Adds to `timed_phases` those in which some
// node sent before its horizon, so that the time of a message was compared.
std::optional<Finding> Compare(const Transcripts& runs,
                               std::span<const uint64_t> distances,
                               bool connected,
                               std::set<std::string>& timed_phases);

// Whether a run ended before some node could know that its output was final.
bool EndsBeforeOutputsAreSure(const Transcripts& runs,
                              std::span<const uint64_t> distances);

}  // namespace lockstep::audit
