
#include <utility>

#include <lockstep/algorithms/ruling/digit_ruling.h>

namespace lockstep {
namespace {

// Members with digit d beep in step dk, and the beep spreads for k steps. A
// member with a larger digit that hears it leaves.
struct CompareDigits {
  using Message = Beep;
  uint64_t k;
  uint64_t base;
  uint64_t unit;
  bool last_digit;

  // `turns_relayed` is one more than the last digit that this node beeped for.
  void Step(auto& node, uint64_t color, Flag member, uint64_t& turns_relayed,
            Flag has_relayed) const {
    const uint64_t digit = color / unit % base;
    const uint64_t turn = node.step() / k;
    if (node.has_mail() && member && digit > (node.step() - 1) / k)
      node.SetOutput(member, false);
    const bool starts = member && digit + 1 < base;
    // By its own turn in the last digit, a member knows that it stays.
    const bool confirms = member && last_digit;
    if (node.step() == 0 && (starts || confirms) && digit > 0)
      node.WakeAt(digit * k);
    if (confirms && node.step() == digit * k) node.ConfirmOutput();

    const bool beeps = node.step() % k == 0
                           ? starts && digit == turn
                           : !has_relayed || turns_relayed <= turn;
    if (!beeps) return;
    node.Broadcast({});
    has_relayed = true;
    turns_relayed = turn + 1;
  }
};

// The same in base 2. There is one turn, so a node needs nothing but flags, and
// a block of nodes takes a few instructions.
struct CompareBits {
  using Message = Beep;
  static constexpr bool kRunsInBlocks = true;
  uint64_t k;
  bool last_digit;

  void Step(auto& node, auto is_one, auto member, auto has_relayed) const {
    const auto beep = [&] {
      node.Broadcast({});
      has_relayed = true;
    };
    if (node.step() == 0) {
      node.Where(!is_one, beep);
      if (!last_digit) return;
      node.Where(is_one, [&] { node.WakeAt(k); });
      return node.Where(!is_one, [&] { node.ConfirmOutput(); });
    }
    node.Where(member && is_one, [&] {
      node.Where(node.has_mail(), [&] { node.SetOutput(member, false); });
      if (last_digit && node.step() == k) node.ConfirmOutput();
    });
    if (node.step() < k) node.Where(!has_relayed, beep);
  }
};

struct ReadBit {
  static constexpr bool kRunsInBlocks = true;
  uint64_t unit;

  void operator()(auto& /*node*/, auto color, auto is_one) const {
    is_one = (color & unit) != 0U;
  }
};

Rounds PerDigit(uint64_t k, uint64_t base) { return Rounds(k) * (base - 1); }

}  // namespace

uint64_t DigitCount(uint64_t colors, uint64_t base) {
  uint64_t digits = 0;
  for (; colors > 1; colors = CeilDiv(colors, base)) ++digits;
  return digits;
}

Rounds DigitRulingRounds(uint64_t k, uint64_t color_count, uint64_t base) {
  return PerDigit(k, base) * DigitCount(color_count, base);
}

NodeSet DigitRulingSet(Network& net, uint64_t k, NodeSet candidates,
                       const PerNode<uint64_t>& colors, uint64_t color_count,
                       uint64_t base) {
  PerNode<uint64_t> turns_relayed(base == 2 ? 0 : net.size());
  NodeSet is_one(net.size());
  uint64_t unit = 1;
  for (uint64_t digit = DigitCount(color_count, base); digit > 0;
       --digit, unit *= base) {
    NodeSet has_relayed(net.size());
    const Schedule schedule = {.budget = PerDigit(k, base),
                               .starters = &candidates};
    if (base == 2) {
      net.Local("bit", &candidates, ReadBit{unit}, colors, is_one);
      net.Run("digits", CompareBits{k, digit == 1}, schedule,
              std::as_const(is_one), candidates, has_relayed);
    } else {
      net.Run("digits", CompareDigits{k, base, unit, digit == 1}, schedule,
              colors, candidates, turns_relayed, has_relayed);
    }
  }
  return candidates;
}

}  // namespace lockstep
