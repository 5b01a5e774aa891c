// The network has no topology of its own. After each step the messages are
// packed into bits, moved by a Q-message in G, and unpacked at the other end.
#include <algorithm>

#include <lockstep/algorithms/power/power_network.h>

namespace lockstep {
namespace {

// The bound in q_message.h for B bits and their length. It is linear in the
// bits, so a message of f fragments takes at most f times as long.
Rounds VirtualRoundCost(const Knowledge& known, const Forest::Bounds& bounds) {
  if (known.bandwidth == kUnlimited) return bounds.depth;
  const Rounds records = std::max<uint64_t>(2, QMessenger::MostRecords(bounds));
  const Rounds header_bits = records * (uint64_t{4} * 33 + 6 * bounds.depth);
  return records * 4 + CeilDiv(header_bits.count(), known.bandwidth) +
         3 * bounds.depth;
}

PerNode<uint32_t> ContactCounts(Network& host, const QMessenger& messenger) {
  PerNode<uint32_t> counts(host.size());
  host.Local(
      "count", nullptr,
      [](auto& /*node*/, auto contacts, uint32_t& count) {
        count = static_cast<uint32_t>(contacts.size());
      },
      messenger.contacts(), counts);
  return counts;
}

}  // namespace

Knowledge PowerKnowledge(Knowledge known, const Forest::Bounds& bounds) {
  const absl::uint128 degree =
      absl::uint128(known.max_degree) * bounds.congestion;
  known.max_degree = static_cast<uint64_t>(
      std::min<absl::uint128>(degree, std::max<uint64_t>(known.nodes, 1) - 1));
  return known;
}

PowerNetwork::PowerNetwork(Network& host, const Forest& trees,
                           const NodeSet& members)
    : messenger_(host, trees, members),
      slowdown_(VirtualRoundCost(host.knowledge(), trees.bounds())),
      net_(host, members, ContactCounts(host, messenger_),
           PowerKnowledge(host.knowledge(), trees.bounds()), *this) {}

}  // namespace lockstep
