// What is wrong with a program's `Message`, so that the compiler can say it in
// one sentence.
#pragma once

#include <tuple>
#include <type_traits>
#include <utility>

#include <lockstep/engine/model/message.h>

namespace lockstep::internal {

enum class MessageFault {
  kNone,
  kNoMaxBits,
  kNoWidths,
  kWidthCount,
  kNoInteger
};

template <size_t>
struct AnyScalar {
  template <class T>
  requires std::is_scalar_v<T>
  operator T() const;  // NOLINT(google-explicit-constructor)
};

template <class Message, size_t... kPlaces>
constexpr bool HasRoomFor(std::index_sequence<kPlaces...> /*places*/) {
  return requires { Message{AnyScalar<kPlaces>()...}; };
}

// Only a number and an aggregate show how many members they have.
template <class Message, size_t kCount>
constexpr bool MayHaveMembers() {
  if constexpr (!std::is_class_v<Message>) {
    return kCount == 1;
  } else if constexpr (std::is_aggregate_v<Message>) {
    return HasRoomFor<Message>(std::make_index_sequence<kCount>()) &&
           !HasRoomFor<Message>(std::make_index_sequence<kCount + 1>());
  } else {
    return true;
  }
}

template <class Tuple>
inline constexpr bool kAllFields = false;
template <class... Types>
inline constexpr bool kAllFields<std::tuple<Types&...>> = (Field<Types> && ...);

template <class Message, size_t kCount>
constexpr MessageFault RecordFault() {
  if constexpr (!MayHaveMembers<Message, kCount>()) {
    return MessageFault::kWidthCount;
  } else if constexpr (kCount == 0) {
    return MessageFault::kNone;
  } else {
    return kAllFields<decltype(Fields<kCount>(std::declval<Message&>()))>
               ? MessageFault::kNone
               : MessageFault::kNoInteger;
  }
}

template <class Program>
constexpr MessageFault FaultOf() {
  using Message = typename Program::Message;
  if constexpr (FlagMessage<Message>) {
    return MessageFault::kNone;
  } else if constexpr (std::same_as<Message, Payload>) {
    return requires(const Program& own, const Knowledge& known) {
      own.max_bits(known);
    }
    ? MessageFault::kNone : MessageFault::kNoMaxBits;
  } else if constexpr (requires(const Program& own, const Knowledge& known) {
                         own.widths(known);
                       }) {
    using Array = decltype(std::declval<const Program&>().widths(
        std::declval<const Knowledge&>()));
    return RecordFault<Message,
                       std::tuple_size_v<std::remove_cvref_t<Array>>>();
  } else {
    return MessageFault::kNoWidths;
  }
}

}  // namespace lockstep::internal
