#include <map>
#include <utility>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {
namespace {

// Filled during static initialisation, and only read afterwards.
std::multimap<std::string, Algorithm, std::less<>>& Registry() {
  static auto* registry =
      new std::multimap<std::string, Algorithm, std::less<>>;
  return *registry;
}

}  // namespace

Registration::Registration(Algorithm algorithm) {
  std::string name = algorithm.name;
  Registry().emplace(std::move(name), std::move(algorithm));
}

std::vector<const Algorithm*> Algorithms() {
  std::vector<const Algorithm*> algorithms;
  for (const auto& entry : Registry()) algorithms.push_back(&entry.second);
  return algorithms;
}

absl::StatusOr<const Algorithm*> FindAlgorithm(std::string_view name) {
  const size_t count = Registry().count(name);
  if (count == 1) return &Registry().find(name)->second;
  if (count > 1) {
    return absl::FailedPreconditionError("more than one plugin is named " +
                                         Quoted(name));
  }
  std::vector<std::string> names;
  for (const auto& entry : Registry()) names.push_back(entry.first);
  return absl::InvalidArgumentError("unknown algorithm " + Quoted(name) +
                                    Suggestion(name, names));
}

}  // namespace lockstep
