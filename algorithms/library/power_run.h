// What the typed functions share. Both of these throw a Failure.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include <lockstep/engine/plugin/run.h>

namespace lockstep::internal {

// Runs a plugin on G^k. A result that fails verification is an internal error.
RunResult RunOnPower(std::string_view name, const Graph& graph, uint64_t k,
                     RunOptions options);

// The options, with the scores as their input.
RunOptions WithScores(const Graph& graph, std::span<const double> scores,
                      RunOptions options);

}  // namespace lockstep::internal
