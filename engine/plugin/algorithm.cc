#include <algorithm>
#include <map>
#include <thread>
#include <utility>

#include <lockstep/engine/base/process.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/plugin/algorithm.h>
#include <lockstep/engine/plugin/yielding.h>

namespace lockstep {
namespace internal {

// The plugins of one copy of lockstep (see base/process.h). It is filled during
// static initialisation, and only read afterwards.
struct Registry {
  std::multimap<std::string, Algorithm, std::less<>> algorithms;
  std::map<std::string, Algorithm, std::less<>> yielding;
  Registry* next = nullptr;
};

}  // namespace internal
namespace {

using internal::Registry;

// Calls `body` with the first link of the process's list of registries.
template <class Body>
void WithRegistries(const Body& body) {
  internal::ProcessState& process = internal::ThisProcess();
  while (process.registries_locked.exchange(true)) std::this_thread::yield();
  body(process.registries);
  process.registries_locked = false;
}

// Keeps a registry on that list until its library is unloaded.
class Listing {
 public:
  explicit Listing(Registry* registry) : registry_(registry) {
    WithRegistries([&](Registry*& first) {
      registry->next = std::exchange(first, registry);
    });
  }
  Listing(const Listing&) = delete;
  Listing& operator=(const Listing&) = delete;
  ~Listing() {
    WithRegistries([&](Registry*& first) {
      Registry** link = &first;
      while (*link != registry_) link = &(*link)->next;
      *link = registry_->next;
    });
  }

 private:
  Registry* registry_;
};

// Never destroyed, since a run may go on while the process exits.
Registry& OwnRegistry() {
  static auto* const registry = new Registry;
  static const Listing listing(registry);
  return *registry;
}

}  // namespace

Registration::Registration(Algorithm algorithm) {
  std::string name = algorithm.name;
  Registry& own = OwnRegistry();
  WithRegistries([&](Registry* /*first*/) {
    own.algorithms.emplace(std::move(name), std::move(algorithm));
  });
}

internal::YieldingRegistration::YieldingRegistration(Algorithm algorithm) {
  std::string name = algorithm.name;
  Registry& own = OwnRegistry();
  WithRegistries([&](Registry* /*first*/) {
    own.yielding.emplace(std::move(name), std::move(algorithm));
  });
}

absl::StatusOr<const Algorithm*> internal::FindBuiltIn(std::string_view name) {
  const auto found = OwnRegistry().yielding.find(name);
  if (found == OwnRegistry().yielding.end()) return FindAlgorithm(name);
  return &found->second;
}

// A copy's own plugins come first. Those of other copies fill in the names that
// it lacks, and then those that yield.
std::vector<const Algorithm*> Algorithms() {
  std::vector<const Algorithm*> algorithms;
  for (const auto& entry : OwnRegistry().algorithms)
    algorithms.push_back(&entry.second);
  const auto fill_in = [&](const auto& by_name) {
    for (const auto& [name, algorithm] : by_name) {
      if (std::ranges::count(algorithms, name, &Algorithm::name) == 0)
        algorithms.push_back(&algorithm);
    }
  };
  WithRegistries([&](const Registry* first) {
    for (const Registry* other = first; other != nullptr; other = other->next)
      fill_in(other->algorithms);
    fill_in(OwnRegistry().yielding);
    for (const Registry* other = first; other != nullptr; other = other->next)
      fill_in(other->yielding);
  });
  std::ranges::stable_sort(algorithms, {}, &Algorithm::name);
  return algorithms;
}

absl::StatusOr<const Algorithm*> FindAlgorithm(std::string_view name) {
  const auto& own = OwnRegistry().algorithms;
  const size_t count = own.count(name);
  if (count == 1) return &own.find(name)->second;
  if (count > 1) {
    return absl::FailedPreconditionError("more than one plugin is named " +
                                         Quoted(name));
  }
  std::vector<std::string> names;
  for (const Algorithm* algorithm : Algorithms()) {
    if (algorithm->name == name) return algorithm;
    names.push_back(algorithm->name);
  }
  // Python's function for an MIS is called mis, and runs luby.
  return absl::InvalidArgumentError(
      "unknown algorithm " + Quoted(name) +
      Suggestion(name == "mis" ? "luby" : name, names));
}

}  // namespace lockstep
