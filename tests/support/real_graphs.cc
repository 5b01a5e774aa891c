#include "tests/support/real_graphs.h"

#include <cstdlib>
#include <string>

namespace lockstep::testing {

std::optional<std::filesystem::path> RealGraph(std::string_view name) {
  if (const char* folder = std::getenv("LOCKSTEP_REAL_GRAPHS")) {
    auto path = std::filesystem::path(folder) / name;
    if (std::filesystem::exists(path)) return path;
  }
  FAIL_CHECK("LOCKSTEP_REAL_GRAPHS has no " << std::string(name));
  return std::nullopt;
}

}  // namespace lockstep::testing
