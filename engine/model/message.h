// What a node program can choose as its `Message`, and how it reads its mail.
//
//   Message               the program also has    node.inbox() is
//   an integer or enum,   widths(knowledge)       a range of (port, message)
//     or a struct of them
//   the same, with a      widths(knowledge)       the reduction of all messages
//     `Reduction` type
//   Payload               max_bits(knowledge)     a range of (port, payload)
//   Signal                                        the first port with a signal
//   Beep                                          nothing: see has_mail()
//
// Only the ranges go with per-port sends; the others are broadcast.
//
// This folder has the vocabulary of a node program, apart from running one.
// Besides the messages here and in payload.h, that is a node's state (locals.h
// and lists.h), its random numbers (random.h), and what all nodes know
// (knowledge.h). schedule.h says who takes part in a phase and for how long,
// and costs.h what is counted. each.h has the values of 64 nodes at once, and
// tuning.h the executor's thresholds.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstdint>
#include <tuple>
#include <type_traits>

#include <lockstep/engine/model/knowledge.h>
#include <lockstep/engine/model/payload.h>

namespace lockstep {

// A one-bit message that says nothing but "here".
struct Signal {};
// The beeping model: a signal whose receiver cannot tell where it came from.
struct Beep {};

template <class Message>
struct Mail {
  Port port;
  Message message;
};

// The width in bits of each member of a message, in order. A program that
// leaves a member out does not compile.
template <std::integral... Ints>
constexpr std::array<uint32_t, sizeof...(Ints)> Widths(Ints... widths) {
  return {static_cast<uint32_t>(widths)...};
}

// A reduction folds messages in one machine word, in which 0 stands for
// silence. The message that would be stored as 0 cannot be sent, and is what an
// empty inbox holds.
template <std::unsigned_integral Message>
struct Minimum {
  using Word = Message;
  static Word Encode(Message message) { return static_cast<Word>(~message); }
  static Message Decode(Word word) { return static_cast<Message>(~word); }
  static Word Combine(Word a, Word b) { return a < b ? b : a; }
};

template <std::unsigned_integral Message>
struct BitwiseOr {
  using Word = Message;
  static Word Encode(Message message) { return message; }
  static Message Decode(Word word) { return word; }
  static Word Combine(Word a, Word b) { return a | b; }
};

// The smallest and the largest of some IDs: two distinct ones, if there are
// two.
struct IdRange {
  NodeId low;
  NodeId high;

  bool operator==(const IdRange&) const = default;
};

struct Extremes {
  using Word = uint64_t;
  static Word Encode(IdRange range) {
    return Word{~range.low} << 32 | range.high;
  }
  static IdRange Decode(Word word) {
    return {~static_cast<NodeId>(word >> 32), static_cast<NodeId>(word)};
  }
  static Word Combine(Word a, Word b) {
    return (std::max(a, b) & ~LowBits(32)) |
           std::max(static_cast<NodeId>(a), static_cast<NodeId>(b));
  }
};

namespace internal {

template <class Message>
concept FlagMessage =
    std::same_as<Message, Signal> || std::same_as<Message, Beep>;

template <class T>
concept Field = (std::integral<T> || std::is_enum_v<T>)&&sizeof(T) <= 8;

inline constexpr size_t kMostFields = 6;

// How to read a packed message back. It has no fields if it is not a record.
struct FieldLayout {
  size_t count = 0;
  std::array<uint32_t, kMostFields> widths = {};
  std::array<bool, kMostFields> is_signed = {};
};

// References to all `kCount` members of a message.
template <size_t kCount, class Message>
auto Fields(Message& message) {
  if constexpr (!std::is_class_v<Message>) {
    static_assert(kCount == 1, "a plain number has exactly one width");
    return std::tie(message);
  } else if constexpr (kCount == 1) {
    auto& [a] = message;
    return std::tie(a);
  } else if constexpr (kCount == 2) {
    auto& [a, b] = message;
    return std::tie(a, b);
  } else if constexpr (kCount == 3) {
    auto& [a, b, c] = message;
    return std::tie(a, b, c);
  } else if constexpr (kCount == 4) {
    auto& [a, b, c, d] = message;
    return std::tie(a, b, c, d);
  } else if constexpr (kCount == 5) {
    auto& [a, b, c, d, e] = message;
    return std::tie(a, b, c, d, e);
  } else {
    static_assert(kCount == kMostFields,
                  "for more than six fields, send a Payload");
    auto& [a, b, c, d, e, f] = message;
    return std::tie(a, b, c, d, e, f);
  }
}

// A field as it travels. Signed values alternate 0, -1, 1, -2, so that w bits
// hold -2^(w-1) to 2^(w-1) - 1.
template <Field T>
uint64_t ToWire(T value) {
  if constexpr (std::is_signed_v<T>) {
    return static_cast<uint64_t>(value) << 1 ^ (value < 0 ? ~uint64_t{0} : 0);
  } else {
    return static_cast<uint64_t>(value);
  }
}

template <Field T>
void FromWire(uint64_t wire, T& value) {
  value = static_cast<T>(std::is_signed_v<T> ? wire >> 1 ^ -(wire & 1) : wire);
}

template <size_t kCount, class Message>
std::array<uint64_t, kCount> WireFields(const Message& message) {
  return std::apply(
      [](const auto&... field) {
        return std::array<uint64_t, kCount>{ToWire(field)...};
      },
      Fields<kCount>(message));
}

}  // namespace internal
}  // namespace lockstep
