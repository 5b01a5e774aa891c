#include <utility>

#include <lockstep/algorithms/beeping/power_beep.h>
#include <lockstep/algorithms/mis/desire_levels.h>

namespace lockstep {
namespace {

struct ShareDesire {
  struct Message {
    uint32_t exponent;
    bool marked;
  };
  // Levels below 2^-kPrecision count as 0, which changes a sum by under 2^-58.
  static constexpr uint32_t kPrecision = 90;
  uint64_t steps_before;

  auto widths(const Knowledge& /*known*/) const {
    return Widths(BitsFor(steps_before + 1), 1);
  }

  void Step(auto& node, uint32_t& exponent, Flag crowded, Flag winner) const {
    if (node.step() == 0) {
      exponent = NextExponent(exponent, crowded);
      crowded = false;
      winner = node.random().AllHeads(exponent);
      return node.Broadcast({exponent, winner});
    }
    absl::uint128 sum = 0;
    for (const auto mail : node.inbox()) {
      if (mail.message.marked) winner = false;
      if (mail.message.exponent <= kPrecision) {
        sum += absl::uint128(1)
               << static_cast<int>(kPrecision - mail.message.exponent);
      }
    }
    crowded = (sum >> kPrecision) >= 2;
  }
};

// A node marks itself with the probability of its desire level.
struct DrawMark {
  static constexpr bool kRunsInBlocks = true;

  void operator()(auto& node, auto&& exponent, auto crowded, auto mark) const {
    exponent = NextExponent(exponent, crowded);
    mark = node.random().AllHeads(exponent);
  }
};

}  // namespace

uint64_t BeepingMis(Network& net, PartialMis& mis, uint64_t most_steps) {
  PowerBeep beep(net, mis.k);
  PerNode<uint32_t> exponents(net.size());
  NodeSet crowded(net.size());
  NodeSet marked(net.size());
  uint64_t steps = 0;
  for (; steps < most_steps && !mis.undecided.Empty(); ++steps) {
    const Scope step = net.Iteration(steps);
    marked.Clear();
    net.Local("mark", &mis.undecided, DrawMark{}, exponents,
              std::as_const(crowded), marked);
    crowded = beep.Hear("beep", marked, mis.undecided, &mis.relays);
    mis.Admit(net, marked -= crowded);
  }
  return steps;
}

uint64_t DesireMis(Network& net, PartialMis& mis, uint64_t most_steps) {
  PerNode<uint32_t> exponents(net.size());
  NodeSet crowded(net.size());
  NodeSet winners(net.size());
  uint64_t steps = 0;
  for (; steps < most_steps && !mis.undecided.Empty(); ++steps) {
    const Scope step = net.Iteration(steps);
    winners.Clear();
    net.Run("desire", ShareDesire{steps},
            {.budget = 1, .fragment = true, .participants = &mis.undecided},
            exponents, crowded, winners);
    mis.Admit(net, winners);
  }
  return steps;
}

}  // namespace lockstep
