// Built-in algorithms that are younger than the plugin interface. A user may
// already have a plugin of the same name, which must keep working.
#pragma once

#include <string_view>

#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::internal {

// As a Registration, but any other plugin of that name hides this one.
class YieldingRegistration {
 public:
  explicit YieldingRegistration(Algorithm algorithm);
};

// As FindAlgorithm, but it finds such an algorithm even if it is hidden.
absl::StatusOr<const Algorithm*> FindBuiltIn(std::string_view name);

}  // namespace lockstep::internal
