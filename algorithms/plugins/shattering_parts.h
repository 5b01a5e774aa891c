// What the plugins that shatter share.
#pragma once

#include <lockstep/algorithms/shattering/shattering.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

inline constexpr NumberParameter kPreSteps = {
    .name = "pre-steps",
    .help = "steps of pre-shattering (default: 8 log2 of the degree bound)",
    .most = 1'000'000'000};

Output ShatteringOutput(ShatteringResult result);

// Verifies the ruling set, and measures the components that pre-shattering
// left.
Verdict VerifyShattering(const Evidence& evidence);

}  // namespace lockstep
