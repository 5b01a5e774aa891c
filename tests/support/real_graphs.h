#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "tests/support/needs.h"

namespace lockstep::testing {

// The path of a public graph file in the folder that the environment variable
// LOCKSTEP_REAL_GRAPHS names. If it is absent, the test fails, so mark the test
// with NeedsRealGraphs().
std::optional<std::filesystem::path> RealGraph(std::string_view name);

}  // namespace lockstep::testing
