#include <algorithm>
#include <utility>

#include <lockstep/algorithms/beeping/power_beep.h>
#include <lockstep/algorithms/mis/degree_scales.h>

namespace lockstep {
namespace {

struct CountActiveNeighbors {
  using Message = uint8_t;
  auto widths(const Knowledge& /*known*/) const { return Widths(1); }

  void Step(auto& node, uint32_t& degree) const {
    if (node.step() == 0) node.Broadcast(1);
    degree = 0;
    for (const auto mail : node.inbox()) degree += mail.message;
  }
};

uint32_t DegreeScales(const Knowledge& known) {
  return CeilLog2(std::max<uint64_t>(known.max_degree, 1)) + 1;
}

}  // namespace

void DegreeScalesMis(Network& net, PartialMis& mis, uint64_t steps_per_scale) {
  if (steps_per_scale == 0) return;
  const Knowledge& known = net.knowledge();
  PowerBeep beep(net, 1);
  NodeSet active = mis.undecided;  // Less those that are set aside.
  PerNode<uint32_t> degrees(net.size());
  const auto count = [&] {
    net.Run("count", CountActiveNeighbors{},
            {.budget = 1, .participants = &active}, degrees);
  };
  for (uint32_t scale = 1; scale <= DegreeScales(known); ++scale) {
    const Scope of_scale = net.Iteration(scale);
    for (uint64_t step = 0; step < steps_per_scale; ++step) {
      if (active.Empty()) return;
      const Scope of_step = net.Iteration(step);
      count();
      NodeSet marked(net.size());
      net.Local(
          "mark", &active,
          [](auto& node, uint32_t degree, Flag mark) {
            mark = node.random().Below(uint64_t{degree} + 1) == 0;
          },
          std::as_const(degrees), marked);
      mis.Admit(net, marked - beep.Hear("beep", marked, marked));
      active &= mis.undecided;
    }
    count();
    NodeSet crowded(net.size());
    net.Local(
        "set-aside", &active,
        [most = known.max_degree >> scale](auto& /*node*/, uint32_t degree,
                                           Flag over) { over = degree > most; },
        std::as_const(degrees), crowded);
    active -= crowded;
  }
}

Rounds DegreeScalesRounds(const Knowledge& known, uint64_t steps_per_scale) {
  if (steps_per_scale == 0) return 0;
  return (Rounds(steps_per_scale) * 3 + 1) * DegreeScales(known);
}

}  // namespace lockstep
