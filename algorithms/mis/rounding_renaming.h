// One renaming (coloring/renaming.h) of the nodes at one level of the rounding,
// with the pair weights of rounding_programs.h. A node's point is in `slot`.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <lockstep/algorithms/mis/rounding_programs.h>

namespace lockstep::rounding {

// The polynomials of several names, evaluated together. That counts the
// agreements within a set without going through its pairs.
class NamePolynomials {
 public:
  explicit NamePolynomials(const Renaming& renaming)
      : prime_(static_cast<uint32_t>(renaming.names() >> renaming.halvings())),
        reciprocal_(~uint64_t{0} / prime_ + 1),
        length_(renaming.most_agreements() + 1) {}

  uint32_t prime() const { return prime_; }

  void Add(uint32_t name) {
    for (uint32_t i = 0; i < length_; ++i, name /= prime_)
      digits_.push_back(name % prime_);
    values_.push_back(0);
  }

  // In the order in which they were added.
  std::span<const uint32_t> At(uint32_t point) {
    powers_.resize(length_, 1);
    for (uint32_t i = 1; i < length_; ++i)
      powers_[i] = Remainder(powers_[i - 1] * point);
    const uint32_t* digit = digits_.data();
    for (uint32_t& value : values_) {
      uint32_t sum = 0;
      for (const uint32_t power : powers_) sum += *digit++ * power;
      value = Remainder(sum);
    }
    return values_;
  }

 private:
  struct Digits;
  struct Powers;
  struct Values;

  uint32_t Remainder(uint32_t x) const {
    return static_cast<uint32_t>(
        absl::Uint128High64(absl::uint128(reciprocal_ * x) * prime_));
  }

  uint32_t prime_;
  uint64_t reciprocal_;
  uint32_t length_;
  std::vector<uint32_t>& digits_ = Scratch<std::vector<uint32_t>, Digits>();
  std::vector<uint32_t>& powers_ = Scratch<std::vector<uint32_t>, Powers>();
  std::vector<uint32_t>& values_ = Scratch<std::vector<uint32_t>, Values>();
};

// In step 2t each node tells the members of its set their imbalances within it
// for halving t. In step 2t + 1 those that take the upper half say so.
struct HalveIntervals {
  using Message = int64_t;
  Renaming renaming;
  uint32_t degree_bits;
  uint32_t level;

  uint64_t steps() const { return 2 * uint64_t{renaming.halvings()}; }
  uint32_t bits() const {
    return degree_bits + BitsFor(renaming.most_agreements()) + 1;
  }
  auto widths(const Knowledge& /*known*/) const { return Widths(bits()); }

  void Step(auto& node, Own& own, std::span<Peer> peers) const {
    const auto halving = static_cast<uint32_t>(node.step() / 2);
    if (node.step() % 2 == 1) return Decide(node, own, peers, halving);
    for (const auto mail : node.inbox())
      TakeUpperHalf(peers[mail.port], halving - 1);
    if (node.step() == 0 && own.At(level)) node.WakeAt(1);
    if (node.step() < steps()) Report(node, peers, halving);
  }

  void TakeUpperHalf(Share& share, uint32_t halving) const {
    share.slot = static_cast<uint16_t>(renaming.UpperHalf(share.slot, halving));
  }

  // Calls visit(point, 1) on the lower half, and visit(point, -1) on the upper.
  void ForEachPoint(uint32_t first, uint32_t halving, const auto& visit) const {
    const uint32_t middle = renaming.UpperHalf(first, halving);
    for (uint32_t point = first; point < 2 * middle - first; ++point)
      visit(point, point < middle ? 1 : -1);
  }

  void Report(auto& node, std::span<const Peer> peers, uint32_t halving) const {
    struct Member {
      Port port;
      uint32_t point;
      int64_t imbalance;
    };
    auto& members = Scratch<std::vector<Member>>();
    for (Port port = 0; port < peers.size(); ++port) {
      if (peers[port].in_my_set && peers[port].At(level))
        members.push_back({port, peers[port].slot, 0});
    }
    if (members.size() < 2) return;
    std::sort(
        members.begin(), members.end(),
        [](const Member& a, const Member& b) { return a.point < b.point; });
    NamePolynomials polynomials(renaming);
    for (const Member& member : members)
      polynomials.Add(peers[member.port].name);

    // A name agrees with itself on both halves, which cancels.
    auto& takers = Scratch<std::vector<int32_t>, HalveIntervals>();
    takers.resize(polynomials.prime());
    for (size_t first = 0, end = 0; first < members.size(); first = end) {
      while (end < members.size() && members[end].point == members[first].point)
        ++end;
      ForEachPoint(members[first].point, halving,
                   [&](uint32_t at, int64_t side) {
                     const auto values = polynomials.At(at);
                     for (const uint32_t value : values) ++takers[value];
                     for (size_t i = first; i < end; ++i)
                       members[i].imbalance += side * takers[values[i]];
                     for (const uint32_t value : values) takers[value] = 0;
                   });
    }
    for (const Member& member : members) {
      if (member.imbalance != 0) node.Send(member.port, member.imbalance);
    }
    if (node.step() + 2 < steps()) node.WakeAt(node.step() + 2);
  }

  void Decide(auto& node, Own& own, std::span<const Peer> peers,
              uint32_t halving) const {
    absl::int128 sum = 0;
    for (const auto [port, imbalance] : node.inbox())
      sum += absl::int128(imbalance) * peers[port].in_degree;
    NamePolynomials polynomials(renaming);
    polynomials.Add(own.name);
    auto& weights = Scratch<std::vector<uint64_t>, HalveIntervals>();
    for (const Peer& peer : peers) {
      if (!peer.live || !peer.At(level) || EdgeWeight(own, peer) == 0) continue;
      polynomials.Add(peer.name);
      weights.push_back(EdgeWeight(own, peer));
    }
    if (!weights.empty()) {
      ForEachPoint(own.slot, halving, [&](uint32_t at, int64_t side) {
        const auto values = polynomials.At(at);
        for (size_t i = 0; i < weights.size(); ++i) {
          if (values[i + 1] == values[0])
            sum += absl::int128(weights[i]) * side;
        }
      });
    }
    if (sum > 0) {
      TakeUpperHalf(own, halving);
      node.Broadcast(0);
    }
    if (node.step() + 2 < steps()) node.WakeAt(node.step() + 2);
  }
};

}  // namespace lockstep::rounding
