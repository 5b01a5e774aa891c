#include <map>
#include <utility>

#include <lockstep/engine/plugin/fault_refusal.h>
#include <lockstep/engine/plugin/yielding.h>

namespace lockstep {
namespace {

// Never destroyed, since a run may go on while the process exits.
std::map<std::string, FaultRefusal::Reason>& FaultRefusals() {
  static auto* const all = new std::map<std::string, FaultRefusal::Reason>;
  return *all;
}

}  // namespace

FaultRefusal::FaultRefusal(std::string algorithm, Reason reason) {
  FaultRefusals().emplace(std::move(algorithm), reason);
}

std::string internal::WhyNoFaults(const Algorithm& algorithm,
                                  const Arguments& arguments) {
  const auto refusal = FaultRefusals().find(algorithm.name);
  if (refusal == FaultRefusals().end()) return "";
  // An algorithm that is not registered may share its name with one that is.
  const auto registered = FindBuiltIn(algorithm.name);
  if (registered.ok() && (*registered)->run != algorithm.run) return "";
  return refusal->second(arguments);
}

}  // namespace lockstep
