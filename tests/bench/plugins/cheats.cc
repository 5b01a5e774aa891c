// Plugins for the audit to catch.
#include <atomic>

#include <lockstep/plugin.h>

namespace lockstep {
namespace {

struct TellTotal {
  using Message = uint32_t;
  uint32_t total;
  auto widths(const Knowledge& /*known*/) const { return Widths(32); }
  void Step(auto& node) const {
    if (node.step() == 0) node.Broadcast(total);
  }
};

// Every node announces the sum of all degrees, which it cannot know.
Output Whisper(Network& net, const Input& /*input*/) {
  std::atomic<uint32_t> total = 0;
  net.Local("add", nullptr, [&](auto& node) { total += node.degree(); });
  net.Run("tell", TellTotal{total}, {.budget = 1});
  return {};
}

const Registration kWhisper({
    .name = "whisper",
    .guarantee = [](const Input&) { return Figures{}; },
    .run = Whisper,
    .verify = [](const Evidence&) { return Verdict{}; },
});

// Its parameter has the name of an option of `run`.
const Registration kWindbag({
    .name = "windbag",
    .parameters = {NumberParameter{"messages", "how many", 0}},
    .guarantee = [](const Input&) { return Figures{}; },
    .run = Whisper,
    .verify = [](const Evidence&) { return Verdict{}; },
});

}  // namespace
}  // namespace lockstep
