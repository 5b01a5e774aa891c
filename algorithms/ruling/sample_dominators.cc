#include <algorithm>
#include <cmath>
#include <utility>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/ruling/sample_dominators.h>

namespace lockstep {

double LogNodes(const Knowledge& known) {
  return std::log(static_cast<double>(std::max<uint64_t>(known.nodes, 2)));
}

std::vector<double> SamplingChances(const Knowledge& known, double degree,
                                    double factor) {
  std::vector<double> chances;
  double chance = 4 * LogNodes(known) / std::max(degree, 1.0);
  do {
    chances.push_back(chance *= factor);
  } while (chance < 1);
  return chances;
}

NodeSet SampleDominators(Network& net, uint64_t k, NodeSet active,
                         double degree, double factor,
                         const SamplingObserver& observe) {
  NodeSet dominators(net.size());
  uint64_t stage = 0;
  for (const double chance : SamplingChances(net.knowledge(), degree, factor)) {
    const Scope iteration = net.Iteration(++stage);
    NodeSet selected(net.size());
    net.Local(
        "select", &active,
        [chance](auto& node, Flag chosen) {
          chosen = node.random().Chance(chance);
        },
        selected);
    active -= SpreadVerdict(net, "sample", k, selected, active - selected);
    dominators |= selected;
    if (observe) observe(stage, selected, active);
  }
  return dominators;
}

}  // namespace lockstep
