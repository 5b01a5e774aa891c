// The built-in algorithms that cannot run under faults. Those that can are
// luby, beeping-mis, desire-mis, digit-ruling, flood and bfs from a source.

#include <string>

#include <lockstep/engine/plugin/fault_refusal.h>

namespace lockstep {
namespace {

std::string NeedsEveryMessage(const Arguments& /*arguments*/) {
  return "its invariants rely on every message arriving";
}

const FaultRefusal kRefusals[] = {{"aggregate", NeedsEveryMessage},
                                  {"beep", NeedsEveryMessage},
                                  {"beta-ruling", NeedsEveryMessage},
                                  {"broadcast", NeedsEveryMessage},
                                  {"color", NeedsEveryMessage},
                                  {"decompose", NeedsEveryMessage},
                                  {"decomposition-mis", NeedsEveryMessage},
                                  {"det-ruling", NeedsEveryMessage},
                                  {"gv-sample", NeedsEveryMessage},
                                  {"kp-sample", NeedsEveryMessage},
                                  {"loglog-ruling", NeedsEveryMessage},
                                  {"power-mis", NeedsEveryMessage},
                                  {"q-message", NeedsEveryMessage},
                                  {"rounding-mis", NeedsEveryMessage},
                                  {"shattering-mis", NeedsEveryMessage},
                                  {"sparsify", NeedsEveryMessage}};

}  // namespace
}  // namespace lockstep
