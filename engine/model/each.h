// The values with which a program computes when it runs a block of 64 nodes at
// once (runtime/block_node.h).
//
// An Each<T> holds one T for each node of the block. Its operators work node by
// node, and nothing reads a single node's value or combines those of two, so a
// node still cannot see another. T is uint32_t, uint64_t or bool. An ordinary
// number may stand on either side of an operator, and counts for every node.
//
// Select, Min and Max take ordinary values too. So one Step serves for a single
// node and for a block.
#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstdint>
#include <type_traits>

#include <lockstep/engine/base/bits.h>
#include <lockstep/engine/base/vector_kernels.h>

namespace lockstep {
namespace internal {

// The engine's way to the values of single nodes, which programs lack.
struct Inside {
  template <class T>
  static T Make() {
    return T();
  }
  template <class T>
  static T MakeBits(uint64_t bits) {
    T truths = false;
    truths.bits_ = bits;
    return truths;
  }
  static auto* Values(auto& numbers) { return &numbers.values_[0]; }
  static uint64_t Bits(const auto& truths) { return truths.bits(); }
};

}  // namespace internal

// Its operators are found only through their operands.
namespace blockwise {

template <class T>
class Each {
  static_assert(std::is_same_v<T, uint32_t> || std::is_same_v<T, uint64_t>,
                "a block computes only with uint32_t, uint64_t and bool");

 public:
  using BlockNumber = T;
  Each(const Each&) = default;
  // It would reach nodes that a Where has left out. Use Select.
  Each& operator=(const Each&) = delete;

 private:
  friend internal::Inside;
  Each() {}  // NOLINT(modernize-use-equals-default): leaves the values unset.

  alignas(64) std::array<T, 64> values_;
};

template <>
class Each<bool> {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): one truth counts for all.
  Each(std::same_as<bool> auto all) : bits_(all ? ~uint64_t{0} : 0) {}
  Each(const Each&) = default;
  Each& operator=(const Each&) = delete;

 private:
  friend internal::Inside;
  uint64_t bits() const { return bits_; }

  uint64_t bits_;
};

}  // namespace blockwise

using blockwise::Each;

namespace internal {

template <class X>
concept BlockNumber = requires {
  typename X::BlockNumber;
};
// A wide signed number would change the meaning of a comparison.
template <class X>
concept AnyNumber =
    BlockNumber<X> || std::unsigned_integral<X> || std::same_as<X, int>;
template <class A, class B>
concept BlockOperands = AnyNumber<A> && AnyNumber<B> &&
    (BlockNumber<A> || BlockNumber<B>);

template <class X>
auto NumberIn() {
  if constexpr (BlockNumber<X>) {
    return typename X::BlockNumber{};
  } else {
    return X{};
  }
}
template <class A, class B>
using WiderOf =
    std::conditional_t<sizeof(NumberIn<A>()) == 8 || sizeof(NumberIn<B>()) == 8,
                       uint64_t, uint32_t>;

inline Each<bool> Truths(uint64_t bits) {
  return Inside::MakeBits<Each<bool>>(bits);
}
inline uint64_t BitsOf(Each<bool> truths) { return Inside::Bits(truths); }

// first, first + stride, first + 2 * stride and so on.
template <class T>
Each<T> CountFrom(T first, T stride) {
  auto out = Inside::Make<Each<T>>();
  Kernels().of<T>().count_from(first, stride, Inside::Values(out));
  return out;
}

// `x` as a T for each node: itself, if it is that already.
template <class T, AnyNumber X>
decltype(auto) AsEach(const X& x) {
  if constexpr (!BlockNumber<X>) {
    return CountFrom<T>(static_cast<T>(x), 0);
  } else if constexpr (std::is_same_v<typename X::BlockNumber, T>) {
    return x;
  } else {
    return [&] {
      auto out = Inside::Make<Each<T>>();
      if constexpr (sizeof(T) == 8) {
        Kernels().widen(Inside::Values(x), Inside::Values(out));
      } else {
        Kernels().truncate(Inside::Values(x), Inside::Values(out));
      }
      return out;
    }();
  }
}

// Returns call(the kernels that suit `operand`, the operand as they take it).
template <class T, class X>
auto WithOperand(const X& operand, const auto& call) {
  if constexpr (BlockNumber<X>) {
    const auto& each = AsEach<T>(operand);
    return call(Kernels().of<T>().with_each, Inside::Values(each));
  } else {
    return call(Kernels().of<T>().with_one, static_cast<T>(operand));
  }
}

template <class T>
Each<T> Combine(Arithmetic what, const auto& a, const auto& b) {
  const auto& left = AsEach<T>(a);
  auto out = Inside::Make<Each<T>>();
  WithOperand<T>(b, [&](const auto& kernels, auto right) {
    kernels.combine[static_cast<size_t>(what)](Inside::Values(left), right,
                                               Inside::Values(out));
  });
  return out;
}

template <class A, class B>
Each<bool> Relate(Relation what, const A& a, const B& b) {
  using T = WiderOf<A, B>;
  const auto& left = AsEach<T>(a);
  return Truths(WithOperand<T>(b, [&](const auto& kernels, auto right) {
    return kernels.compare[static_cast<size_t>(what)](Inside::Values(left),
                                                      right);
  }));
}

template <class T>
void Blend(uint64_t mask, const auto& if_set, const T* otherwise, T* out) {
  WithOperand<T>(if_set, [&](const auto& kernels, auto operand) {
    kernels.select(mask, operand, otherwise, out);
  });
}

}  // namespace internal

namespace blockwise {

// A block's elements of a PerNode<T>. An assignment reaches only the nodes that
// are running. Unless T is const it cannot be copied, since the same Step would
// then assign to a copy for a single node: take it as `auto&&`.
template <class T>
class Elements {
 public:
  using BlockNumber = typename Each<std::remove_const_t<T>>::BlockNumber;

  Elements(T* values, const uint64_t& running)
      : values_(values), running_(running) {}
  Elements(const Elements&) requires std::is_const_v<T>
  = default;

  template <internal::AnyNumber X>
  Elements& operator=(const X& value) {
    internal::Blend<T>(running_, value, values_, values_);
    return *this;
  }
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it changes nothing.
  Elements& operator=(const Elements& other) {
    internal::Blend<T>(running_, other, values_, values_);
    return *this;
  }

 private:
  friend internal::Inside;

  T* values_;
  const uint64_t& running_;
};

// The same for a NodeSet that is not const.
class Flags {
 public:
  Flags(uint64_t& word, const uint64_t& running)
      : word_(word), running_(running) {}
  Flags(const Flags&) = default;
  Flags& operator=(const Flags&) = delete;

  // NOLINTNEXTLINE(google-explicit-constructor): it stands in for its value.
  operator Each<bool>() const { return internal::Truths(word_); }
  Flags& operator=(Each<bool> value) {
    word_ = (word_ & ~running_) | (internal::BitsOf(value) & running_);
    return *this;
  }

 private:
  uint64_t& word_;
  const uint64_t& running_;
};

// Both sides of && and || are always evaluated.
inline Each<bool> operator!(Each<bool> a) {
  return internal::Truths(~internal::BitsOf(a));
}
inline Each<bool> operator&&(Each<bool> a, Each<bool> b) {
  return internal::Truths(internal::BitsOf(a) & internal::BitsOf(b));
}
inline Each<bool> operator||(Each<bool> a, Each<bool> b) {
  return internal::Truths(internal::BitsOf(a) | internal::BitsOf(b));
}
inline Each<bool> operator!=(Each<bool> a, Each<bool> b) {
  return internal::Truths(internal::BitsOf(a) ^ internal::BitsOf(b));
}
inline Each<bool> operator==(Each<bool> a, Each<bool> b) { return !(a != b); }

#define LOCKSTEP_BLOCK_OPERATOR(sign, result)                \
  template <class A, class B>                                \
  requires internal::BlockOperands<A, B>                     \
  auto operator sign(const A& a, const B& b) {               \
    using internal::Combine, internal::Relate;               \
    using enum internal::Arithmetic;                         \
    using enum internal::Relation;                           \
    using Wider [[maybe_unused]] = internal::WiderOf<A, B>;  \
    using Left [[maybe_unused]] = internal::WiderOf<A, int>; \
    return result;                                           \
  }
LOCKSTEP_BLOCK_OPERATOR(+, Combine<Wider>(kAdd, a, b))
LOCKSTEP_BLOCK_OPERATOR(-, Combine<Wider>(kSubtract, a, b))
LOCKSTEP_BLOCK_OPERATOR(*, Combine<Wider>(kMultiply, a, b))
LOCKSTEP_BLOCK_OPERATOR(&, Combine<Wider>(kAnd, a, b))
LOCKSTEP_BLOCK_OPERATOR(|, Combine<Wider>(kOr, a, b))
LOCKSTEP_BLOCK_OPERATOR(^, Combine<Wider>(kXor, a, b))
LOCKSTEP_BLOCK_OPERATOR(<<, Combine<Left>(kShiftLeft, a, b))
LOCKSTEP_BLOCK_OPERATOR(>>, Combine<Left>(kShiftRight, a, b))
LOCKSTEP_BLOCK_OPERATOR(<, Relate(kLess, a, b))
LOCKSTEP_BLOCK_OPERATOR(>, Relate(kGreater, a, b))
LOCKSTEP_BLOCK_OPERATOR(==, Relate(kEqual, a, b))
LOCKSTEP_BLOCK_OPERATOR(>=, !Relate(kLess, a, b))
LOCKSTEP_BLOCK_OPERATOR(<=, !Relate(kGreater, a, b))
LOCKSTEP_BLOCK_OPERATOR(!=, !Relate(kEqual, a, b))
#undef LOCKSTEP_BLOCK_OPERATOR

template <internal::BlockNumber A>
auto operator~(const A& a) {
  return a ^ static_cast<typename A::BlockNumber>(~uint64_t{0});
}

// The divisor is the same for all nodes. A power of two is much the faster.
template <internal::BlockNumber A, std::integral B>
auto operator/(const A& a, B divisor) {
  using T = internal::WiderOf<A, B>;
  const auto by = static_cast<T>(divisor);
  if (std::has_single_bit(by)) return internal::AsEach<T>(a) >> LowestBit(by);
  auto out = internal::Inside::Make<Each<T>>();
  for (size_t i = 0; i < 64; ++i) {
    internal::Inside::Values(out)[i] = internal::Inside::Values(a)[i] / by;
  }
  return out;
}
template <internal::BlockNumber A, std::integral B>
auto operator%(const A& a, B divisor) {
  const auto by = static_cast<internal::WiderOf<A, B>>(divisor);
  return std::has_single_bit(by) ? a & (by - 1) : a - a / by * by;
}

}  // namespace blockwise

// `condition ? yes : no`, for numbers.
template <class Condition, internal::AnyNumber A, internal::AnyNumber B>
auto Select(const Condition& condition, const A& yes, const B& no) {
  using T = internal::WiderOf<A, B>;
  if constexpr (std::is_convertible_v<Condition, bool> &&
                !internal::BlockOperands<A, B>) {
    return condition ? static_cast<T>(yes) : static_cast<T>(no);
  } else {
    const auto& otherwise = internal::AsEach<T>(no);
    auto out = internal::Inside::Make<Each<T>>();
    internal::Blend<T>(internal::BitsOf(condition), yes,
                       internal::Inside::Values(otherwise),
                       internal::Inside::Values(out));
    return out;
  }
}

template <internal::AnyNumber A, internal::AnyNumber B>
auto Min(const A& a, const B& b) {
  using T = internal::WiderOf<A, B>;
  if constexpr (internal::BlockOperands<A, B>) {
    return internal::Combine<T>(internal::Arithmetic::kMin, a, b);
  } else {
    return std::min(static_cast<T>(a), static_cast<T>(b));
  }
}

template <internal::AnyNumber A, internal::AnyNumber B>
auto Max(const A& a, const B& b) {
  using T = internal::WiderOf<A, B>;
  if constexpr (internal::BlockOperands<A, B>) {
    return internal::Combine<T>(internal::Arithmetic::kMax, a, b);
  } else {
    return std::max(static_cast<T>(a), static_cast<T>(b));
  }
}

}  // namespace lockstep
