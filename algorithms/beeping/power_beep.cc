#include <algorithm>

#include <lockstep/algorithms/beeping/power_beep.h>

namespace lockstep {
namespace {

struct PlainBeep {
  using Message = Beep;
  static constexpr bool kRunsInBlocks = true;

  void Step(auto& node, auto unaware) const {
    if (node.step() == 0) node.Broadcast({});
    unaware = unaware && !node.has_mail();
  }
};

// For k = 2. A node that has heard a beep tells its neighbours whether it knows
// of several beepers, itself included. A neighbour that beeped is one of them,
// so only "several" is news to it.
struct RelayBeepCount {
  using Message = uint32_t;  // 1 for several beepers, 0 for one.
  // The inbox is the OR of the messages, plus kTwoMessages if there are two or
  // more. A word holds that above a bit that says "not silent".
  static constexpr Message kTwoMessages = 2;
  struct Reduction {
    using Word = uint32_t;
    static auto Encode(const auto& message) { return message << 1 | 1U; }
    static auto Decode(const auto& word) { return word >> 1; }
    static auto Combine(const auto& a, const auto& b) {
      return a | b | (a & b & 1U) << 2;
    }
  };
  static constexpr bool kRunsInBlocks = true;

  auto widths(const Knowledge& /*known*/) const { return Widths(1); }

  void Step(auto& node, auto beeper, auto unaware) const {
    if (node.step() == 0) return node.Broadcast(0U);
    if (node.step() == 1) {
      unaware = false;
      return node.Broadcast(
          Select(beeper || node.inbox() >= kTwoMessages, 1U, 0U));
    }
    unaware = unaware && beeper && !node.InboxImproves(kTwoMessages);
  }
};

struct RelayTwoIds {
  using Message = IdRange;
  using Reduction = Extremes;
  static constexpr bool kRunsInBlocks = true;
  uint64_t k;

  auto widths(const Knowledge& known) const {
    return Widths(known.id_bits, known.id_bits);
  }

  void Step(auto& node, auto&& first, auto has_first, auto unaware) const {
    const auto own = node.id();
    if (node.step() == 0) {
      first = own;
      has_first = true;
      return node.Broadcast({own, own});
    }
    const auto ids = node.inbox();
    unaware = unaware && ids.low == own && ids.high == own;
    if (node.step() == k) return;
    const auto low = Select(has_first, Min(ids.low, first), ids.low);
    const auto high = Select(has_first, Max(ids.high, first), ids.high);
    const auto two = low != high;
    node.Where(two || !has_first, [&] { node.Broadcast({low, high}); });
    node.Where(two, [&] { node.Halt(); });
    first = low;
    has_first = true;
  }
};

struct RelayInstances {
  using Message = Payload;
  static constexpr IdRange kNothing = {~NodeId{0}, 0};
  static constexpr uint32_t kWidthBits = ParallelBeep::kWidthBits;
  uint64_t k;

  uint64_t max_bits(const Knowledge& known) const {
    return ParallelBeep::WidestMessage(known);
  }

  static uint8_t FirstWidth(auto& node, const ParallelBeep::Channel& channel) {
    uint64_t width = node.step() == 0 ? channel.id_bits : LowBits(kWidthBits);
    for (const auto mail : node.inbox())
      width = std::min(width, BitReader(mail.message).Get(kWidthBits));
    return static_cast<uint8_t>(width);
  }

  void Step(auto& node, uint8_t& width, List<IdRange> known, Flag begun,
            bool party, ParallelBeep::Channel& channel) const {
    if (!begun) {
      begun = true;
      width = FirstWidth(node, channel);
      known.Resize(ParallelBeep::Instances(node.knowledge(), width));
      std::fill(known.begin(), known.end(), kNothing);
    }
    const uint32_t id_bits = width;
    const size_t instances = known.size();
    uint64_t news = 0;
    const auto learn = [&](uint32_t instance, IdRange ids) {
      IdRange& held = known[instance];
      if (held.low < held.high || held == ids) return;
      held = {std::min(held.low, ids.low), std::max(held.high, ids.high)};
      news |= uint64_t{1} << instance;
    };
    if (node.step() == 0) {
      channel.heard = 0;
      for (uint64_t rest = channel.beeps; rest != 0; rest &= rest - 1) {
        learn(LowestBit(rest), {channel.short_id, channel.short_id});
      }
    }
    for (const auto mail : node.inbox()) {
      BitReader reader(mail.message);
      if (reader.Get(kWidthBits) != id_bits) continue;
      for (uint64_t rest = reader.Get(instances); rest != 0; rest &= rest - 1) {
        const auto low = static_cast<NodeId>(reader.Get(id_bits));
        learn(LowestBit(rest), {low, static_cast<NodeId>(reader.Get(id_bits))});
      }
    }
    if (party && node.step() != 0) channel.heard |= news;
    if (news == 0 || node.step() == k) return;
    BitWriter& writer =
        node.Compose().Put(id_bits, kWidthBits).Put(news, instances);
    for (; news != 0; news &= news - 1) {
      writer.Put(known[LowestBit(news)].low, id_bits)
          .Put(known[LowestBit(news)].high, id_bits);
    }
    node.Broadcast(writer);
  }
};

}  // namespace

PowerBeep::PowerBeep(Network& net, uint64_t k)
    : net_(net), k_(k), first_heard_(k > 2 ? net.size() : 0) {}

Rounds PowerBeep::HearRounds(const Knowledge& known, uint64_t k) {
  return Rounds(k) * known.RoundsFor(k > 2 ? 2 * uint64_t{known.id_bits} : 1);
}

NodeSet PowerBeep::Hear(std::string_view name, const NodeSet& beepers,
                        const NodeSet& listeners, const NodeSet* relays) {
  NodeSet unaware = listeners;
  const Schedule schedule = {k_, true, relays, &beepers, &unaware};
  if (k_ == 1) {
    net_.Run(name, PlainBeep{}, schedule, unaware);
  } else if (k_ == 2) {
    net_.Run(name, RelayBeepCount{}, schedule, beepers, unaware);
  } else {
    NodeSet has_first(net_.size());
    net_.Run(name, RelayTwoIds{k_}, schedule, first_heard_, has_first, unaware);
  }
  return listeners - unaware;
}

ParallelBeep::ParallelBeep(Network& net, uint64_t k)
    : net_(net), k_(k), widths_(net.size()), known_(net.size()) {}

uint32_t ParallelBeep::Instances(const Knowledge& known, uint32_t id_bits) {
  const uint64_t room =
      known.bandwidth - std::min<uint64_t>(known.bandwidth, kWidthBits);
  return static_cast<uint32_t>(
      std::clamp<uint64_t>(room / (1 + 2 * id_bits), 1, 64));
}

uint64_t ParallelBeep::WidestMessage(const Knowledge& known) {
  // Only a single instance can exceed the bandwidth.
  return std::max<uint64_t>(known.bandwidth,
                            kWidthBits + 1 + 2 * known.id_bits);
}

void ParallelBeep::Hear(std::string_view name, const NodeSet& parties,
                        PerNode<Channel>& channels, const NodeSet* relays) {
  NodeSet begun(net_.size());
  net_.Run(name, RelayInstances{k_}, {k_, true, relays, &parties, &parties},
           widths_, known_, begun, parties, channels);
}

}  // namespace lockstep
