// Why thinning works.
//
// A step discards a share eta = 2^-h of the remaining nodes: those that get the
// sign + in each of h halvings. In a halving, a node's sign is the parity of
// (seed AND ID), flipped by one last bit of the seed. So any two signs are
// independent, and a seed has only log n + 1 bits. These symbols appear below:
//
//   d, l     an observer's load at the start, and what remains of it
//   w, W     its wards, and those of its whole tree
//   pi, pi*  the share that is expected to remain so far, and at the end
//   rho      l/(pi d): what remains, as a multiple of what is expected to
//   Lambda   half the cap
//   y        the scale of thinning_schedule.h, which ends at 2 or less
//
// A tree's potential is the sum, over its observers that have a load, of
//
//   exp(l/y - Lambda)  +  (w/W) ((rho - 1)^2 + rho (1/pi* - 1/pi)/d).
//
// The first term grows if an observer keeps too many nodes. The second grows if
// a high observer strays from its expected load; its last part sets aside the
// variance that the steps to come will add.
//
// No step raises the potential's expectation. Say that an observer loses Y
// nodes, and let x = (Y - eta l)/y with the step's new y. Its first term
// becomes exp((1 - eta) l/y - Lambda) e^-x. While the potential is below 1, l
// is below Lambda times the old y, so x >= -Lambda eta/(1 - eta). In that range
// e^-x is at most 1 - x + gamma x^2, with the gamma of the schedule. Pairwise
// independence gives E[x] = 0 and E[x^2] <= eta (1 - eta) l/y^2, and the
// schedule's new y is large enough for the expected bound to be at most the
// old term. The second term's expectation stays exactly the same.
//
// Both bounds are quadratics in Y, so an observer can compute their conditional
// expectations exactly, and the tree fixes each bit of each seed for the lower
// one. An unlucky step merely fails to lower a load, which is why second
// moments are enough. So the potential ends no higher than it starts, at 0.6 or
// less, plus what rounding adds. The tests find the sum below 2/3 at each power
// of two up to the largest n that we take, 2^48. Beyond that, the sums would
// need more guard bits than their fixed 24, as many as O(log log n).
// Then every l is below Lambda y, and so below the cap. A high observer that is
// left with nothing adds w/W, so such observers hold at most 2/3 of the wards.
#include <algorithm>
#include <cmath>
#include <utility>

#include <lockstep/algorithms/sparsify/thinning.h>

namespace lockstep {
namespace {

// An observer rounds its term to a multiple of 2^-(a + 24), where a is the
// width of an ID. Over all observers, that costs the potential at most 2^-25 in
// a ballot. The simulator holds fewer than 2^32 nodes, so it computes with at
// most 56 fractional bits, but the ballots are as wide as all a + 24 need.
constexpr uint32_t kGuardBits = 24;
uint32_t FractionBits(const Knowledge& known) {
  return known.stored_id_bits() + kGuardBits;
}
// Both expectations are at least 0 and their mean is below 1, so they differ by
// less than 2. That takes one whole bit and a sign.
uint32_t PotentialBits(const Knowledge& known) {
  return known.id_bits + kGuardBits + 2;
}

// An observer during one step, in which it loses Y of its nodes.
struct Prospect {
  // Up to a constant, its term afterwards is at most square Y^2 + linear Y.
  double square;
  double linear;
  uint32_t marked;  // m: its nodes with only + so far, which stand first.
  NodeId seed;      // Of this halving, as far as it is fixed.
};

// The marked nodes that agree in all the bits of their IDs that are yet to be
// used, and the sum of their signs so far.
struct SignGroup {
  NodeId unused_bits;
  int32_t sum;
};

// Merges the groups that differ only in the bit that was just fixed.
void MergeGroups(List<SignGroup> groups, bool one) {
  size_t size = 0;
  for (const SignGroup group : groups) {
    const SignGroup next = {
        group.unused_bits >> 1,
        one && group.unused_bits % 2 != 0 ? -group.sum : group.sum};
    if (size != 0 && groups[size - 1].unused_bits == next.unused_bits) {
      groups[size - 1].sum += next.sum;
    } else {
      groups[size++] = next;
    }
  }
  groups.Resize(size);
}

// What the next bit being 1, and not 0, adds to the expected square of the sum
// of all signs.
int64_t SquareDifference(std::span<const SignGroup> groups) {
  int64_t products = 0;
  for (size_t i = 1; i < groups.size(); ++i) {
    if ((groups[i - 1].unused_bits ^ groups[i].unused_bits) == 1)
      products += int64_t{groups[i - 1].sum} * groups[i].sum;
  }
  return -4 * products;
}

class Thinner {
 public:
  Thinner(Network& net, const Regions& regions,
          const ThinningSchedule& schedule, const NodeSet& watchers,
          const NearLists& lists, const Wards& wards)
      : net_(net),
        schedule_(schedule),
        lists_(lists),
        wards_(wards),
        ballot_(net, regions, PotentialBits(net.knowledge())),
        watchers_(watchers),
        remaining_(net.size()),
        groups_(net.size()),
        prospects_(net.size()) {
    net.Local(
        "list", &watchers_,
        [](auto& /*node*/, ActiveList list, List<NodeId> remaining) {
          remaining.Resize(list.size());
          for (size_t i = 0; i < list.size(); ++i)
            remaining[i] = list[i].seat.tree;
          std::sort(remaining.begin(), remaining.end());
        },
        lists_, remaining_);
  }

  // Takes the nodes that the step discards out of `sample`.
  void Discard(const ThinningSchedule::Step& step, NodeSet& sample) {
    Foresee(step);
    NodeSet voters = watchers_;
    for (uint32_t done = 1; done <= step.halvings; ++done)
      Halve(std::ldexp(1.0, -static_cast<int>(step.halvings - done)), voters);
    net_.Local(
        "discard", &voters,
        [](auto& node, const Prospect& prospect, List<NodeId> remaining,
           Flag watcher, Flag sampled) {
          NodeId* const kept = remaining.begin() + prospect.marked;
          if (std::binary_search(remaining.begin(), kept, node.id()))
            sampled = false;
          remaining.Resize(std::copy(kept, remaining.end(), remaining.begin()) -
                           remaining.begin());
          watcher = !remaining.empty();
        },
        std::as_const(prospects_), remaining_, watchers_, sample);
  }

  void CheckLoads() {
    net_.Local(
        "check", &watchers_,
        [cap = 2 * schedule_.exponent](auto& node,
                                       std::span<const NodeId> remaining) {
          node.Require(static_cast<double>(remaining.size()) <= cap,
                       "has more than the cap after thinning");
        },
        std::as_const(remaining_));
  }

 private:
  void Foresee(const ThinningSchedule::Step& step) {
    const double share = std::ldexp(1.0, -static_cast<int>(step.halvings));
    const double variance_left =
        1 / schedule_.steps.back().kept - 1 / step.kept;
    net_.Local(
        "foresee", &watchers_,
        [=, exponent = schedule_.exponent](
            auto& /*node*/, std::span<const NodeId> remaining, ActiveList list,
            uint32_t own, uint32_t total, Prospect& prospect) {
          const auto load = static_cast<double>(remaining.size());
          const auto first = static_cast<double>(list.size());
          // The first term is this times e^-x, with x = (Y - eta l)/y.
          const double crowding =
              std::exp((1 - share) * load / step.scale - exponent);
          const double curve =
              crowding * step.curvature / (step.scale * step.scale);
          // In the second, rho = unit (l - Y).
          const double unit = 1 / (step.kept * first);
          const double weight = static_cast<double>(own) / total;
          prospect = {
              .square = curve + weight * unit * unit,
              .linear = -crowding / step.scale - 2 * curve * share * load -
                        weight * unit *
                            (2 * (unit * load - 1) + variance_left / first),
              .marked = static_cast<uint32_t>(remaining.size())};
        },
        std::as_const(remaining_), lists_, wards_.own, wards_.total,
        prospects_);
  }

  // A node that is still marked afterwards is discarded with chance `later`.
  // Observers that have none drop out of `voters`.
  void Halve(double later, NodeSet& voters) {
    const uint32_t id_bits = net_.knowledge().id_bits;
    const double unit =
        std::ldexp(1.0, static_cast<int>(FractionBits(net_.knowledge())));
    NodeSet ones(net_.size());
    for (uint32_t bit = 0; bit <= id_bits; ++bit) {
      const auto term = [=](auto& /*node*/, std::span<const NodeId> remaining,
                            bool one, Prospect& prospect,
                            List<SignGroup> groups) -> int64_t {
        if (bit == 0) {
          prospect.seed = 0;
          groups.Resize(prospect.marked);
          for (size_t i = 0; i < groups.size(); ++i)
            groups[i] = {remaining[i], 1};
        } else {
          prospect.seed |= static_cast<NodeId>(uint64_t{one} << (bit - 1));
          MergeGroups(groups, one);
        }
        // If the signs sum to S, then m' = (m + S)/2 stay marked, and the
        // expected term is square m'^2 + linear m'.
        const double square = prospect.square * later * later;
        const double linear =
            (prospect.square * (1 - later) + prospect.linear) * later;
        const double difference =
            bit < id_bits
                ? square / 4 *
                      static_cast<double>(SquareDifference(groups.span()))
                : -(square * prospect.marked + linear) * groups[0].sum;
        return std::llround(difference * unit);
      };
      ones = ballot_.Vote(voters, term, std::as_const(remaining_),
                          std::as_const(ones), prospects_, groups_);
    }
    net_.Local(
        "halve", &voters,
        [](auto& /*node*/, bool flip, Prospect& prospect,
           List<NodeId> remaining, Flag voter) {
          NodeId* const end = remaining.begin() + prospect.marked;
          NodeId* const unmarked =
              std::stable_partition(remaining.begin(), end, [&](NodeId id) {
                return (CountBits(id & prospect.seed) % 2 != 0) == flip;
              });
          std::inplace_merge(unmarked, end, remaining.end());
          prospect.marked = static_cast<uint32_t>(unmarked - remaining.begin());
          voter = prospect.marked != 0;
        },
        std::as_const(ones), prospects_, remaining_, voters);
  }

  Network& net_;
  const ThinningSchedule& schedule_;
  const NearLists& lists_;
  const Wards& wards_;
  Ballot ballot_;
  NodeSet watchers_;
  // The marked IDs and then the others, each in increasing order.
  PerNodeList<NodeId> remaining_;
  PerNodeList<SignGroup> groups_;
  PerNode<Prospect> prospects_;
};

}  // namespace

NodeSet Thin(Network& net, const Regions& regions,
             const ThinningSchedule& schedule, const NodeSet& active,
             const NearLists& lists, const Wards& wards,
             const ThinningObserver& observe) {
  NodeSet watchers(net.size());
  net.Local(
      "involve", &regions.observers,
      [](auto& /*node*/, uint32_t total, ActiveList list, Flag watcher) {
        watcher = total != 0 && !list.empty();
      },
      wards.total, lists, watchers);
  NodeSet sample = active & watchers;
  const Rounds budget =
      ThinningRounds(net.knowledge(), regions.forest.bounds(), schedule);
  net.Phase("thinning", budget, [&] {
    if (watchers.Empty()) return;
    Thinner thinner(net, regions, schedule, watchers, lists, wards);
    for (size_t done = 0;; ++done) {
      if (observe) observe(schedule, done, wards, sample);
      if (done == schedule.steps.size()) break;
      thinner.Discard(schedule.steps[done], sample);
    }
    thinner.CheckLoads();
  });
  return sample;
}

Rounds ThinningRounds(const Knowledge& known, const Forest::Bounds& regions,
                      const ThinningSchedule& schedule) {
  return Ballot::Duration(known, regions, PotentialBits(known)) *
         (known.id_bits + 1) * schedule.halvings;
}

}  // namespace lockstep
