// One renaming (coloring/renaming.h) of the nodes at one level of the rounding,
// with the pair weights of rounding_programs.h. A node's point is in `slot`.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <lockstep/algorithms/mis/rounding_programs.h>

namespace lockstep::rounding {

// The powers of every point of a renaming, which all nodes can work out.
class PointPowers {
 public:
  explicit PointPowers(const Renaming& renaming)
      : points_(1U << renaming.halvings()),
        prime_(static_cast<uint32_t>(renaming.names() / points_)),
        powers_(size_t{points_} * (renaming.most_agreements() + 1), 1) {
    for (size_t i = points_; i < powers_.size(); ++i) {
      powers_[i] = static_cast<float>(
          static_cast<size_t>(powers_[i - points_]) * (i % points_) % prime_);
    }
  }

  uint32_t prime() const { return prime_; }

  // A name's polynomial at the points from `first` on. Floats let the compiler
  // take several points at once, and are exact, since no sum reaches 2^24.
  void Evaluate(uint32_t name, uint32_t first, std::span<float> values) const {
    std::fill(values.begin(), values.end(), 0);
    for (size_t row = first; name != 0; name /= prime_, row += points_) {
      const auto digit = static_cast<float>(name % prime_);
      for (size_t i = 0; i < values.size(); ++i)
        values[i] += digit * powers_[row + i];
    }
    const auto prime = static_cast<int32_t>(prime_);
    const auto real_prime = static_cast<float>(prime);
    const float inverse = 1 / real_prime;
    for (float& value : values) {
      // The quotient may be off by one.
      const auto quotient = static_cast<int32_t>(value * inverse);
      auto rest = static_cast<int32_t>(value - static_cast<float>(quotient) *
                                                   real_prime);
      rest += rest < 0 ? prime : 0;
      rest -= rest >= prime ? prime : 0;
      value = static_cast<float>(rest);
    }
  }

 private:
  uint32_t points_;
  uint32_t prime_;
  std::vector<float> powers_;  // By exponent, then by point.
};

// In step 2t each node tells the members of its set their imbalances within it
// for halving t. In step 2t + 1 those that take the upper half say so.
struct HalveIntervals {
  using Message = int64_t;
  struct Member {
    Port port;
    uint32_t point;
    int64_t imbalance;
  };
  // Members with one interval, up to which comparing pairs is quicker.
  static constexpr size_t kMostCompared = 6;

  Renaming renaming;
  uint32_t degree_bits;
  uint32_t level = 0;
  const PointPowers* powers = nullptr;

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

  size_t HalfLength(uint32_t halving) const {
    return renaming.UpperHalf(0, halving);
  }

  // The points of the lower half at which two rows of values agree, less those
  // of the upper half.
  static int32_t Imbalance(const float* row, const float* other, size_t half) {
    int32_t imbalance = 0;
    for (size_t i = 0; i < half; ++i) {
      imbalance += (row[i] == other[i] ? 1 : 0) -
                   (row[half + i] == other[half + i] ? 1 : 0);
    }
    return imbalance;
  }

  // The same for members[first] and those after it, against all the rows, in
  // time that is linear in their number.
  void CountByValue(std::span<const float> rows, size_t half,
                    std::span<Member> members, size_t first) const {
    auto& takers = Scratch<std::vector<int32_t>, HalveIntervals>();
    takers.resize(powers->prime());
    const auto takers_of = [&](size_t index) -> int32_t& {
      return takers[static_cast<int32_t>(rows[index])];
    };
    for (size_t point = 0; point < 2 * half; ++point) {
      for (size_t i = point; i < rows.size(); i += 2 * half) ++takers_of(i);
      for (size_t i = first; i < members.size(); ++i) {
        const int32_t count = takers_of(i * 2 * half + point);
        members[i].imbalance += point < half ? count : -count;
      }
      for (size_t i = point; i < rows.size(); i += 2 * half) takers_of(i) = 0;
    }
  }

  void Report(auto& node, std::span<const Peer> peers, uint32_t halving) const {
    auto& members = Scratch<std::vector<Member>>();
    for (Port port = 0; port < peers.size(); ++port) {
      if (peers[port].in_my_set && peers[port].At(level))
        members.push_back({port, peers[port].slot, 0});
    }
    if (members.size() < 2) return;
    std::sort(
        members.begin(), members.end(),
        [](const Member& a, const Member& b) { return a.point < b.point; });
    const size_t half = HalfLength(halving);
    auto& values = Scratch<std::vector<float>, Member>();
    values.resize(members.size() * 2 * half);
    const auto row = [&](size_t member) { return &values[member * 2 * half]; };
    // A name agrees with itself on both halves, which cancels.
    for (size_t first = 0, end = 0; first < members.size(); first = end) {
      while (end < members.size() && members[end].point == members[first].point)
        ++end;
      for (size_t i = 0; i < members.size(); ++i) {
        powers->Evaluate(peers[members[i].port].name, members[first].point,
                         {row(i), 2 * half});
      }
      if (end - first > kMostCompared) {
        CountByValue(values, half, std::span(members).first(end), first);
        continue;
      }
      for (size_t i = first; i < end; ++i) {
        for (size_t other = 0; other < members.size(); ++other)
          members[i].imbalance += Imbalance(row(i), row(other), half);
      }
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
    const size_t half = HalfLength(halving);
    auto& values = Scratch<std::vector<float>, HalveIntervals>();
    values.resize(4 * half);
    const std::span mine(values.data(), 2 * half);
    const std::span theirs(values.data() + 2 * half, 2 * half);
    powers->Evaluate(own.name, own.slot, mine);
    for (const Peer& peer : peers) {
      if (!peer.live || !peer.At(level)) continue;
      powers->Evaluate(peer.name, own.slot, theirs);
      sum += absl::int128(EdgeWeight(own, peer)) *
             Imbalance(mine.data(), theirs.data(), half);
    }
    if (sum > 0) {
      TakeUpperHalf(own, halving);
      node.Broadcast(0);
    }
    if (node.step() + 2 < steps()) node.WakeAt(node.step() + 2);
  }
};

}  // namespace lockstep::rounding
