#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

namespace lockstep::testing {

// The path of a public graph file in the folder that the environment variable
// LOCKSTEP_REAL_GRAPHS names. If it is absent, says that the test is skipped.
std::optional<std::filesystem::path> RealGraph(std::string_view name);

}  // namespace lockstep::testing
