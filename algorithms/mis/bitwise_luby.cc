#include <utility>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/beeping/power_beep.h>
#include <lockstep/algorithms/mis/bitwise_luby.h>
#include <lockstep/algorithms/mis/partial_mis.h>
#include <lockstep/algorithms/power/degree_bound.h>

namespace lockstep {

LubyResult BitwiseLuby(Network& net, uint64_t k, const NodeSet& candidates) {
  const uint32_t bits = CeilLog2(PowerDegreeBound(net.knowledge(), k) + 1) + 1;
  PartialMis mis(net, k, candidates);
  PowerBeep beep(net, k);
  uint64_t iterations = 0;
  while (!mis.undecided.Empty()) {
    const Scope iteration = net.Iteration(iterations++);
    NodeSet contenders = mis.undecided;
    for (uint32_t bit = 0; bit < bits; ++bit) {
      const Scope of_bit = net.Iteration(bit);
      NodeSet ones(net.size());
      net.Local(
          "draw", &contenders,
          [](auto& node, Flag one) { one = node.random().Bits(1) != 0; }, ones);
      contenders -= SpreadFlag(net, "compare", k, ones, &mis.relays) - ones;
    }
    contenders -= beep.Hear("ties", contenders, contenders, &mis.relays);
    mis.Admit(net, contenders);
  }
  return {std::move(mis.set), iterations};
}

}  // namespace lockstep
