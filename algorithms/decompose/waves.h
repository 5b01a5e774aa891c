// The node programs of decomposition.h. They move in waves of H + 1 steps, the
// time that news needs to cross the deepest tree of a token (tokens.h). A wave
// spreads the tokens, carries their owners' decisions down their trees, or adds
// up numbers towards the owners.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include <lockstep/algorithms/decompose/tokens.h>
#include <lockstep/engine/model/lists.h>

namespace lockstep::tokens {

struct TokenProgram {
  using Message = Payload;
  Plan plan;
  TokenWire wire;

  uint64_t max_bits(const Knowledge& /*known*/) const {
    return wire.max_bits();
  }
};

// The records of one step.
class Records {
 public:
  void Add(TokenRecord record) { items_[size_++] = record; }
  std::span<TokenRecord> span() { return {items_.data(), size_}; }

 private:
  std::array<TokenRecord, kLongestList> items_;
  size_t size_ = 0;
};

// The active tokens set out at their delays, and merge into the lists, which
// hold only inactive ones. The step is the time.
struct Search : TokenProgram {
  void Step(auto& node, List<Entry> list, const Owner& owner,
            bool active) const {
    const auto now = static_cast<uint32_t>(node.step());
    if (active && now == 0 && owner.delay != 0) node.WakeAt(owner.delay);
    if (active && now == owner.delay)
      Offer(list, {kOwnToken, node.id(), now, 0, true});
    wire.Hear(node, [&](const TokenRecord& record) {
      Offer(list, {record.via, record.token, now, 0, true});
    });
    Records fresh;
    for (const Entry& entry : list) {
      if (entry.active && entry.time == now && now < plan.horizon)
        fresh.Add({entry.token});
    }
    wire.Shout(node, fresh.span());
  }

  // A list keeps the first kappa entries within 2k of its earliest.
  void Offer(List<Entry> list, const Entry& offer) const {
    size_t rank = 0;
    for (const Entry& entry : list) {
      if (entry.token == offer.token) return;
      rank += std::pair(entry.time, entry.token) <
                      std::pair(offer.time, offer.token)
                  ? 1
                  : 0;
    }
    if (rank == plan.list_length ||
        (rank != 0 && offer.time > list[0].time + 2 * plan.k))
      return;
    size_t size = std::min<size_t>(list.size() + 1, plan.list_length);
    list.Resize(plan.list_length);
    std::copy_backward(list.begin() + rank, list.begin() + size - 1,
                       list.begin() + size);
    list[rank] = offer;
    while (list[size - 1].time > list[0].time + 2 * plan.k) --size;
    list.Resize(size);
  }
};

// Periods of two waves: sums climb the tokens' trees in reversed time, and the
// owners that accept say so on the way down. Zero sums and refusals are silent.
// The rule says:
//
//   Due(entry, period)                the first period from this one on in
//                                     which the node reports on the entry, or
//                                     decides as its owner
//   Report(list, i, period, owner)    the node's own term of the sum
//   Accepts(sum, period, owner)       the owner's decision
//   Learn(entry, period)              what a holder does on hearing of it
template <class Rule>
struct Periods : TokenProgram {
  Rule rule;
  uint64_t count;

  uint64_t length() const { return 2 * (uint64_t{plan.horizon} + 1); }
  uint64_t steps() const { return count * length(); }

  void Step(auto& node, List<Entry> list, Owner& owner) const {
    const uint64_t period = node.step() / length();
    const uint64_t offset = node.step() % length();
    if (offset <= plan.horizon) {
      Climb(node, list.span(), owner, period, plan.horizon - offset);
    } else {
      Descend(node, list.span(), owner, period, offset - plan.horizon - 1);
    }

    uint64_t next = steps();
    for (const Entry& entry : list) {
      const uint64_t climb = plan.horizon - entry.time;
      const std::optional<uint64_t> due =
          rule.Due(entry, period + (climb <= offset ? 1 : 0));
      if (due) next = std::min(next, *due * length() + climb);
    }
    if (node.step() == 0) owner.alarm = 0;
    if (next < steps() && std::exchange(owner.alarm, next) != next)
      node.WakeAt(next);
  }

  void Climb(auto& node, std::span<Entry> list, Owner& owner, uint64_t period,
             uint64_t time) const {
    std::array<int64_t, kLongestList> sums = {};
    wire.Hear(node, [&](const TokenRecord& record) {
      for (size_t i = 0; i < list.size(); ++i)
        sums[i] += list[i].token == record.token ? record.value : 0;
    });
    Records replies;
    for (size_t i = 0; i < list.size(); ++i) {
      if (list[i].time != time) continue;
      const bool due = rule.Due(list[i], period) == period;
      if (due && list[i].watched)
        sums[i] += rule.Report(list, i, period, owner);
      if (list[i].via != kOwnToken) {
        if (sums[i] != 0) replies.Add({list[i].token, sums[i], list[i].via});
      } else if (due && rule.Accepts(sums[i], period, owner)) {
        owner.announces = true;
        node.WakeAt(period * length() + plan.horizon + 1 + time);
      }
    }
    wire.Reply(node, replies.span());
  }

  void Descend(auto& node, std::span<Entry> list, Owner& owner, uint64_t period,
               uint64_t time) const {
    std::array<bool, kLongestList> told = {};
    wire.Hear(node, [&](const TokenRecord& record) {
      for (size_t i = 0; i < list.size(); ++i)
        told[i] |= list[i].token == record.token;
    });
    Records shouts;
    for (size_t i = 0; i < list.size(); ++i) {
      if (list[i].time != time) continue;
      if (list[i].via == kOwnToken ? !std::exchange(owner.announces, false)
                                   : !told[i])
        continue;
      rule.Learn(list[i], period);
      if (time < plan.horizon) shouts.Add({list[i].token});
    }
    wire.Shout(node, shouts.span());
  }
};

// A rule in which the tokens without a slot take part in every period. A pair
// of them weighs the number of nodes that watch both, or 0 if their names are
// equal.
struct PairRule {
  bool only_active;

  std::optional<uint64_t> Due(const Entry& entry, uint64_t period) const {
    const bool owns = entry.via == kOwnToken && (entry.active || !only_active);
    if (entry.committed || !(entry.watched || owns)) return std::nullopt;
    return period;
  }
};

// One renaming of the tokens, with a halving in each period.
struct RenameRule : PairRule {
  Renaming renaming;

  int64_t Report(std::span<const Entry> list, size_t i, uint64_t period,
                 const Owner& /*owner*/) const {
    int64_t sum = 0;
    for (const Entry& other : list) {
      if (!other.watched) continue;
      sum += renaming.Imbalance(list[i].name, other.name, list[i].slot,
                                static_cast<uint32_t>(period));
    }
    return sum;
  }
  static bool Accepts(int64_t sum, uint64_t /*period*/, Owner& /*owner*/) {
    return sum > 0;
  }
  void Learn(Entry& entry, uint64_t period) const {
    entry.set_slot(
        renaming.UpperHalf(entry.slot, static_cast<uint32_t>(period)));
  }
};

// The defective colouring of the tokens. Period 0 sums the weights, and period
// t + 1 is trial t.
struct SlotRule : PairRule {
  DefectiveColoring coloring;

  int64_t Report(std::span<const Entry> list, size_t i, uint64_t period,
                 const Owner& /*owner*/) const {
    const auto slot = [&](const Entry& entry) -> uint32_t {
      return period == 0       ? 0
             : entry.committed ? entry.slot
                               : coloring.Try(entry.name, period - 1);
    };
    const uint32_t own = slot(list[i]);
    return std::count_if(list.begin(), list.end(), [&](const Entry& entry) {
      return entry.watched && entry.name != list[i].name && slot(entry) == own;
    });
  }
  bool Accepts(int64_t sum, uint64_t period, Owner& owner) const {
    if (period == 0) owner.pair_weight = sum;
    return period != 0 && coloring.Commits(sum, owner.pair_weight);
  }
  void Learn(Entry& entry, uint64_t period) const {
    entry.set_slot(coloring.Try(entry.name, period - 1));
    entry.committed = true;
  }
};

// A sweep, in which each token is decided in the period of its slot.
struct SweepRule {
  static std::optional<uint64_t> Due(const Entry& entry, uint64_t period) {
    if (!entry.committed || entry.slot < period ||
        !(entry.watched || entry.via == kOwnToken))
      return std::nullopt;
    return entry.slot;
  }
  static void Learn(Entry& entry, uint64_t /*period*/) {
    entry.accepted = true;
  }
};

// A token stays active if that frees its watchers of more than it costs.
struct DelayRule : SweepRule {
  uint32_t phase;  // From 1.

  // 2e, where e doubles with each inactive entry and is 0 once one stays
  // active.
  static int64_t Report(std::span<const Entry> list, size_t /*i*/,
                        uint64_t period, const Owner& owner) {
    int64_t term = owner.mute ? 0 : 2;
    for (const Entry& entry : list) {
      if (!entry.active || entry.slot < period) term *= entry.accepted ? 0 : 2;
    }
    return term;
  }
  bool Accepts(int64_t sum, uint64_t /*period*/, Owner& /*owner*/) const {
    return sum > int64_t{1} << phase;
  }
};

// A token is selected unless that lowers the number of nodes that are expected
// to have their centre selected and no rival. Each undecided one has the chance
// 1/g.
struct IsolationRule : SweepRule {
  int64_t scale;  // g.

  int64_t Report(std::span<const Entry> list, size_t i, uint64_t period,
                 const Owner& owner) const {
    if (owner.mute) return 0;
    int64_t change = i == 0 ? scale : -scale;
    for (size_t other = 0; std::cmp_less(other, scale); ++other) {
      if (other == i) continue;
      if (other >= list.size() || !list[other].watched) {
        change *= scale;
        continue;
      }
      const int64_t chance = list[other].slot > period ? 1
                             : list[other].accepted    ? scale
                                                       : 0;
      change *= other == 0 ? chance : scale - chance;
    }
    return change;
  }
  static bool Accepts(int64_t sum, uint64_t /*period*/, Owner& /*owner*/) {
    return sum >= 0;
  }
};

// A running minimum over k hops.
struct SpreadLowest : TokenProgram {
  void Step(auto& node, NodeId& lowest) const {
    const NodeId before = lowest;
    wire.Hear(node, [&](const TokenRecord& record) {
      lowest = std::min(lowest, record.token);
    });
    const TokenRecord record = {lowest};
    if ((node.step() == 0 || lowest < before) && node.step() < plan.k)
      wire.Shout(node, {&record, 1});
  }
};

}  // namespace lockstep::tokens
