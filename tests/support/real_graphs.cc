#include "tests/support/real_graphs.h"

#include <cstdlib>
#include <iostream>

namespace lockstep::testing {

std::optional<std::filesystem::path> RealGraph(std::string_view name) {
  if (const char* folder = std::getenv("LOCKSTEP_REAL_GRAPHS")) {
    auto path = std::filesystem::path(folder) / name;
    if (std::filesystem::exists(path)) return path;
  }
  std::cout << "skipped: LOCKSTEP_REAL_GRAPHS has no " << name << '\n';
  return std::nullopt;
}

}  // namespace lockstep::testing
