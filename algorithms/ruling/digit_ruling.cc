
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
  PerNode<uint64_t> turns_relayed(net.size());
  uint64_t unit = 1;
  for (uint64_t digit = DigitCount(color_count, base); digit > 0;
       --digit, unit *= base) {
    NodeSet has_relayed(net.size());
    net.Run("digits", CompareDigits{k, base, unit, digit == 1},
            {.budget = PerDigit(k, base), .starters = &candidates}, colors,
            candidates, turns_relayed, has_relayed);
  }
  return candidates;
}

}  // namespace lockstep
