// Seeded random node programs, one for each kind of message. A node's state is
// a hash of all that it has seen, and decides all that it does, so any message
// that is lost, late, repeated or on the wrong port changes the outcome.
#pragma once

#include <cstdint>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/model/message.h>

namespace lockstep::testing {

struct ChaosPlan {
  uint64_t seed;
  uint64_t last_step;
  uint64_t talkativeness;  // Out of 16.
  bool ends_itself;        // Every node halts in `last_step`, or before.
};

// Each kind says what is sent, and how the inbox is hashed.
struct RecordKind {
  struct Message {
    uint32_t large;
    int8_t negative;
    bool flag;
  };
  static constexpr bool kPerPort = true;
  auto widths(const Knowledge& /*known*/) const { return Widths(23, 4, 1); }
  static Message Draft(auto& /*node*/, uint64_t hash) {
    return {static_cast<uint32_t>(hash >> 41),
            static_cast<int8_t>(static_cast<int>(hash % 16) - 8),
            hash % 3 == 0};
  }
  static uint64_t Read(auto& node, uint64_t hash) {
    for (const auto [port, message] : node.inbox()) {
      hash = Mix(
          Mix(hash, port),
          message.large * 64ULL + (message.negative + 8) * 2ULL + message.flag);
      if (hash % 29 == 0) break;
    }
    return hash;
  }
};

struct PayloadKind {
  using Message = Payload;
  static constexpr bool kPerPort = true;
  uint64_t max_bits(const Knowledge& /*known*/) const { return 200; }
  static const BitWriter& Draft(auto& node, uint64_t hash) {
    BitWriter& writer = node.Compose();
    for (uint64_t field = 0; field <= hash % 4; ++field) {
      const uint64_t width = 1 + Mix(hash, field) % 50;
      writer.Put(Mix(hash + field) & LowBits(width), width);
    }
    return writer;
  }
  static uint64_t Read(auto& node, uint64_t hash) {
    for (const auto [port, payload] : node.inbox()) {
      hash = Mix(Mix(hash, port), payload.bits);
      for (BitReader reader(payload); !reader.done();) {
        hash = Mix(hash, reader.Get(37));
      }
    }
    return hash;
  }
};

template <class Number, template <class> class Fold>
struct ReducedKind {
  using Message = Number;
  using Reduction = Fold<Number>;
  static constexpr bool kPerPort = false;
  auto widths(const Knowledge& /*known*/) const { return Widths(30); }
  static Message Draft(auto& /*node*/, uint64_t hash) {
    return static_cast<Message>(1ULL << (hash % 30) | 1ULL << (hash / 32 % 30));
  }
  static uint64_t Read(auto& node, uint64_t hash) {
    if (hash % 2 == 0) hash += node.InboxImproves(Draft(node, hash)) ? 1 : 0;
    return hash % 3 == 0 ? hash : Mix(hash, node.inbox());
  }
};

template <class Flag>
struct FlagKind {
  using Message = Flag;
  static constexpr bool kPerPort = false;
  static Message Draft(auto& /*node*/, uint64_t /*hash*/) { return {}; }
  static uint64_t Read(auto& node, uint64_t hash) {
    if constexpr (std::is_same_v<Flag, Signal>) return Mix(hash, node.inbox());
    return hash;
  }
};

template <class Kind>
struct Chaos : Kind {
  ChaosPlan plan;

  void Step(auto& node, uint64_t& state) const {
    uint64_t hash = Mix(Mix(state, plan.seed), node.step());
    hash = Mix(Mix(hash, node.id()), 2 * node.degree() + node.has_mail());
    hash = Kind::Read(node, hash);
    state = hash;
    const auto roll = [&hash](uint64_t sides) {
      hash = Mix(hash, 1);
      return hash % sides;
    };
    if (roll(8) == 0) node.SetOutput(state, hash);
    if (node.step() == plan.last_step) return node.Halt();
    if (plan.ends_itself && node.step() == 0) node.WakeAt(plan.last_step);

    if (roll(16) < plan.talkativeness) {
      if (!Kind::kPerPort || roll(2) == 0) {
        node.Broadcast(Kind::Draft(node, hash));
      } else if constexpr (Kind::kPerPort) {
        const uint64_t first = roll(64);
        for (Port i = 0; i < node.degree(); ++i) {
          const auto port = static_cast<Port>((first + i) % node.degree());
          if (roll(3) == 0) node.Send(port, Kind::Draft(node, hash));
        }
      }
    }
    while (roll(5) == 0) {
      node.WakeAt(node.step() + 1 + roll(plan.last_step - node.step()));
    }
    if (roll(12) == 0) node.Halt();
  }
};

// Calls body(program) with the program of kind `kind`, from 0 to 5.
inline constexpr uint64_t kChaosKinds = 6;
template <class Body>
void WithChaos(uint64_t kind, const ChaosPlan& plan, const Body& body) {
  switch (kind) {
    case 0:
      return body(Chaos<RecordKind>{{}, plan});
    case 1:
      return body(Chaos<PayloadKind>{{}, plan});
    case 2:
      return body(Chaos<ReducedKind<uint64_t, Minimum>>{{}, plan});
    case 3:
      return body(Chaos<ReducedKind<uint32_t, BitwiseOr>>{{}, plan});
    case 4:
      return body(Chaos<FlagKind<Signal>>{{}, plan});
    default:
      return body(Chaos<FlagKind<Beep>>{{}, plan});
  }
}

}  // namespace lockstep::testing
