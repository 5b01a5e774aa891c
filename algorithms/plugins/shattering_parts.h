// What the plugins that shatter share.
#pragma once

#include <lockstep/algorithms/shattering/shattering.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

inline constexpr NumberParameter kPreSteps = {
    .name = "pre-steps",
    .help =
        "steps of pre-shattering; few of them force post-shattering (default: "
        "8 log2 of the degree bound, and then as long as the start of "
        "post-shattering would take)",
    .most = 1'000'000'000};

inline constexpr NumberParameter kShortRadius = {
    .name = "short-radius",
    .help =
        "solve components up to this radius as one cluster, and decompose "
        "the others (default: the depth of the decomposition's clusters)",
    .most = 1'000'000'000'000};

// Runs Shatter with `options` and the two parameters above.
Output RunShattering(Network& net, const Arguments& arguments,
                     ShatteringOptions options, const NodeSet& candidates);

// Verifies the ruling set, and measures the components that pre-shattering
// left, and the balls in them.
Verdict VerifyShattering(const Evidence& evidence);

}  // namespace lockstep
