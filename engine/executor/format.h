// What follows from a program's `Message`: its channel, its size and its
// checks.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <numeric>
#include <utility>

#include <lockstep/engine/executor/flag_channel.h>
#include <lockstep/engine/executor/mail_channel.h>
#include <lockstep/engine/executor/reduced_channel.h>
#include <lockstep/engine/model/message.h>

namespace lockstep::internal {

// Messages of `kCount` fields of fixed widths. Even with none they cost a bit.
template <class Message, size_t kCount>
class RecordFormat {
 public:
  using Draft = Message;
  static constexpr bool kFixedSize = true;

  explicit RecordFormat(const std::array<uint32_t, kCount>& widths)
      : widths_(widths) {
    for (size_t i = 0; i < kCount; ++i) excess_[i] = ~LowBits(widths[i]);
  }

  uint64_t max_bits() const {
    return std::max<uint64_t>(
        1, std::accumulate(widths_.begin(), widths_.end(), uint64_t{0}));
  }

  FieldLayout layout() const {
    FieldLayout layout = {kCount};
    if constexpr (kCount != 0) {
      std::copy(widths_.begin(), widths_.end(), layout.widths.begin());
      Message message = {};
      layout.is_signed = std::apply(
          []<class... Types>(Types&... /*fields*/) {
            return std::array<bool, kMostFields>{std::is_signed_v<Types>...};
          },
          Fields<kCount>(message));
    }
    return layout;
  }

  // Called once a step.
  void Apply(const SendRules& rules) {
    refuses_ = rules.closed || rules.max_bits > rules.limit;
  }

  // Whether no message at all may be sent now, and the bits that a field lacks.
  bool refuses() const { return refuses_; }
  uint64_t excess(size_t field) const { return excess_[field]; }

  bool Allows(const Message& message) const {
    const auto values = Values(message);
    uint64_t faults = 0;
    for (size_t i = 0; i < kCount; ++i) faults |= values[i] & excess_[i];
    return !refuses_ && faults == 0;
  }

  void Report(NodeIndex node, const Message& message, const SendRules& rules,
              Violation& violation) const {
    const auto widths = widths_;  // A copy, so that `this` does not escape.
    violation.ReportRecord(node, rules, Values(message), widths);
  }

  Payload Pack(const Message& message, BitWriter& writer) const {
    const auto values = Values(message);
    writer.Clear();
    for (size_t i = 0; i < kCount; ++i) writer.Put(values[i], widths_[i]);
    if (writer.bits() == 0) writer.Put(0, 1);
    return writer.payload();
  }

  Message Unpack([[maybe_unused]] Payload payload) const {
    Message message = {};
    if constexpr (kCount != 0) {
      BitReader reader(payload);
      size_t i = 0;
      std::apply(
          [&](auto&... field) {
            (FromWire(reader.Get(widths_[i++]), field), ...);
          },
          Fields<kCount>(message));
    }
    return message;
  }

 private:
  static std::array<uint64_t, kCount> Values(const Message& message) {
    if constexpr (kCount == 0) {
      return {};
    } else {
      return WireFields<kCount>(message);
    }
  }

  std::array<uint32_t, kCount> widths_;
  std::array<uint64_t, kCount> excess_ = {};
  bool refuses_ = false;
};

class PayloadFormat {
 public:
  using Draft = BitWriter;
  static constexpr bool kFixedSize = false;

  explicit PayloadFormat(uint64_t max_bits) : max_bits_(max_bits) {}

  uint64_t max_bits() const { return max_bits_; }
  static FieldLayout layout() { return {}; }
  void Apply(const SendRules& rules) {
    limit_ = rules.closed ? 0 : std::min(rules.limit, rules.max_bits);
  }
  bool Allows(const BitWriter& writer) const {
    return writer.bits() != 0 && writer.bits() <= limit_ && !writer.misfit();
  }
  static void Report(NodeIndex node, const BitWriter& writer,
                     const SendRules& rules, Violation& violation) {
    violation.ReportPayload(node, rules, writer);
  }
  static Payload Pack(Payload payload, BitWriter& /*writer*/) {
    return payload;
  }
  static Payload Unpack(Payload payload) { return payload; }

 private:
  uint64_t max_bits_;
  uint64_t limit_ = 0;
};

template <class Program>
auto FormatOf(const Program& program, const Knowledge& knowledge) {
  using Message = typename Program::Message;
  if constexpr (FlagMessage<Message>) {
    return RecordFormat<Message, 0>({});
  } else if constexpr (std::same_as<Message, Payload>) {
    return PayloadFormat(program.max_bits(knowledge));
  } else {
    const auto widths = program.widths(knowledge);
    return RecordFormat<Message, std::tuple_size_v<decltype(widths)>>(widths);
  }
}

template <class Program>
using FormatFor =
    decltype(FormatOf(std::declval<const Program&>(), Knowledge{}));

template <class Program>
auto ChannelOf() {
  using Message = typename Program::Message;
  if constexpr (FlagMessage<Message>) {
    return std::type_identity<FlagChannel<Message>>();
  } else if constexpr (requires { typename Program::Reduction; }) {
    return std::type_identity<
        ReducedChannel<Message, typename Program::Reduction>>();
  } else {
    return std::type_identity<MailChannel<Message>>();
  }
}

template <class Program>
using ChannelFor = typename decltype(ChannelOf<Program>())::type;

}  // namespace lockstep::internal
