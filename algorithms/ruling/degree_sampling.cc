#include <algorithm>
#include <cmath>
#include <utility>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/power/degree_bound.h>
#include <lockstep/algorithms/ruling/degree_sampling.h>
#include <lockstep/algorithms/ruling/sample_dominators.h>

namespace lockstep {
namespace {

uint32_t MemberDegreeBits(const Knowledge& known) {
  return std::max(1U, CeilLog2(PowerDegreeBound(known, 1) + 1));
}

struct CountFellowMembers {
  using Message = uint8_t;
  auto widths(const Knowledge& /*known*/) const { return Widths(1); }

  void Step(auto& node, uint32_t& degree) const {
    if (node.step() == 0) node.Broadcast(1);
    degree = 0;
    for (const auto [port, one] : node.inbox()) degree += one;
  }
};

struct FindSmallMembers {
  using Message = uint32_t;
  auto widths(const Knowledge& known) const {
    return Widths(MemberDegreeBits(known));
  }

  void Step(auto& node, uint32_t degree, Flag small) const {
    if (node.step() == 0 && degree != 0) node.Broadcast(degree);
    for (const auto [port, other] : node.inbox()) {
      if (other > uint64_t{degree} * degree) small = true;
    }
  }
};

}  // namespace

uint64_t DegreeSamplingStages(const Knowledge& known) {
  const double goal = std::max(512.0, std::pow(LogNodes(known), 2));
  auto degree = static_cast<double>(PowerDegreeBound(known, 1));
  uint64_t stages = 0;
  for (; degree > goal; ++stages)
    degree = std::floor(2 * std::pow(degree, 0.875));
  return stages;
}

Rounds DegreeSamplingRounds(const Knowledge& known) {
  return Rounds(3 + known.RoundsFor(MemberDegreeBits(known))) *
         DegreeSamplingStages(known);
}

NodeSet SampleByDegrees(Network& net, NodeSet members) {
  PerNode<uint32_t> degrees(net.size());
  const uint64_t stages = DegreeSamplingStages(net.knowledge());
  for (uint64_t stage = 0; stage < stages; ++stage) {
    const Scope iteration = net.Iteration(stage);
    const Schedule once = {
        .budget = 1, .fragment = true, .participants = &members};
    net.Run("count", CountFellowMembers{}, once, degrees);
    NodeSet small(net.size());
    net.Run("compare", FindSmallMembers{}, once, std::as_const(degrees), small);

    const NodeSet rest = members - SpreadFlag(net, "small", 1, small, &members);
    NodeSet sampled(net.size());
    net.Local(
        "sample", &rest,
        [](auto& node, uint32_t degree, Flag chosen) {
          chosen = node.random().Chance(std::pow(std::max(degree, 1U), -0.25));
        },
        std::as_const(degrees), sampled);
    const NodeSet kept =
        small | sampled |
        (rest - SpreadFlag(net, "knock-out", 1, sampled, &rest));
    net.NoteDecided(members - kept);
    members = kept;
  }
  return members;
}

}  // namespace lockstep
