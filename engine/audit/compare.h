// Compares the runs on a pair of graphs. A node at distance d from every
// difference must do the same in both before round d.
#pragma once

#include <array>
#include <optional>
#include <span>

#include <lockstep/engine/audit/finding.h>
#include <lockstep/engine/audit/transcript.h>

namespace lockstep::audit {

using Transcripts = std::array<Transcript, 2>;

// The earliest breach of that rule.
std::optional<Finding> Compare(const Transcripts& runs,
                               std::span<const uint64_t> distances);

// Whether a run ended before some node could know that its output was final.
bool EndsBeforeOutputsAreSure(const Transcripts& runs,
                              std::span<const uint64_t> distances);

}  // namespace lockstep::audit
