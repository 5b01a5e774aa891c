// Highway includes this file again for each instruction set, so it is compiled
// by itself and not with the rest of its folder.
#include <cstring>

#include <lockstep/engine/base/vector_kernels.h>
#include <lockstep/engine/base/vector_target.h>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lockstep/engine/base/vector_kernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// clang-format on

HWY_BEFORE_NAMESPACE();
// NOLINTNEXTLINE(readability-identifier-naming): Highway names it.
namespace lockstep::internal::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr size_t kValues = 64;

// Vectors of at most 16 values, so that a vector's mask fits in two bytes.
template <class T>
using Tag = hn::CappedTag<T, 16>;
template <class T>
using Vector = hn::Vec<Tag<T>>;

template <class T>
HWY_INLINE Vector<T> Read(const T* values, size_t i) {
  return hn::LoadU(Tag<T>(), values + i);
}
template <class T>
HWY_INLINE Vector<T> Read(T value, size_t /*i*/) {
  return hn::Set(Tag<T>(), value);
}

template <class T>
HWY_INLINE auto ReadMask(uint64_t mask, size_t i) {
  const uint64_t rest = mask >> i;
  uint8_t bytes[sizeof(rest)];
  std::memcpy(bytes, &rest, sizeof(rest));
  return hn::LoadMaskBits(Tag<T>(), bytes);
}

template <class T>
HWY_INLINE uint64_t BitsOf(hn::Mask<Tag<T>> mask) {
  uint8_t bytes[sizeof(uint64_t)] = {};
  const size_t size = hn::StoreMaskBits(Tag<T>(), mask, bytes);
  return size == 1 ? bytes[0] : bytes[0] | uint64_t{bytes[1]} << 8;
}

template <class T, class Operand, Arithmetic kWhat>
void Combine(const T* left, Operand right, T* out) {
  using enum Arithmetic;
  const Tag<T> tag;
  for (size_t i = 0; i < kValues; i += hn::Lanes(tag)) {
    auto a = Read<T>(left, i);
    const auto b = Read<T>(right, i);
    if constexpr (kWhat == kAdd) a = hn::Add(a, b);
    if constexpr (kWhat == kSubtract) a = hn::Sub(a, b);
    if constexpr (kWhat == kMultiply) a = hn::Mul(a, b);
    if constexpr (kWhat == kAnd) a = hn::And(a, b);
    if constexpr (kWhat == kOr) a = hn::Or(a, b);
    if constexpr (kWhat == kXor) a = hn::Xor(a, b);
    if constexpr (kWhat == kMin) a = hn::Min(a, b);
    if constexpr (kWhat == kMax) a = hn::Max(a, b);
    [[maybe_unused]] const auto bits =
        hn::And(b, hn::Set(tag, T{8 * sizeof(T) - 1}));
    if constexpr (kWhat == kShiftLeft) a = hn::Shl(a, bits);
    if constexpr (kWhat == kShiftRight) a = hn::Shr(a, bits);
    hn::StoreU(a, tag, out + i);
  }
}

template <class T, class Operand, Relation kWhat>
uint64_t Compare(const T* left, Operand right) {
  const Tag<T> tag;
  uint64_t mask = 0;
  for (size_t i = 0; i < kValues; i += hn::Lanes(tag)) {
    const auto a = Read<T>(left, i);
    const auto b = Read<T>(right, i);
    if constexpr (kWhat == Relation::kLess) {
      mask |= BitsOf<T>(hn::Lt(a, b)) << i;
    } else if constexpr (kWhat == Relation::kGreater) {
      mask |= BitsOf<T>(hn::Lt(b, a)) << i;
    } else if constexpr (kWhat == Relation::kEqual) {
      mask |= BitsOf<T>(hn::Eq(a, b)) << i;
    } else {
      mask |= BitsOf<T>(hn::Eq(hn::And(a, b), hn::Zero(tag))) << i;
    }
  }
  return kWhat == Relation::kOverlaps ? ~mask : mask;
}

template <class T, class Operand>
void Select(uint64_t mask, Operand if_set, const T* otherwise, T* out) {
  const Tag<T> tag;
  for (size_t i = 0; i < kValues; i += hn::Lanes(tag)) {
    hn::StoreU(hn::IfThenElse(ReadMask<T>(mask, i), Read<T>(if_set, i),
                              Read<T>(otherwise, i)),
               tag, out + i);
  }
}

template <class T>
void CountFrom(T first, T stride, T* out) {
  const Tag<T> tag;
  auto next = hn::Add(hn::Set(tag, first),
                      hn::Mul(hn::Iota(tag, 0), hn::Set(tag, stride)));
  const auto step = hn::Set(tag, static_cast<T>(stride * hn::Lanes(tag)));
  for (size_t i = 0; i < kValues; i += hn::Lanes(tag)) {
    hn::StoreU(next, tag, out + i);
    next = hn::Add(next, step);
  }
}

// The compiler turns these two into vector instructions by itself.
void Widen(const uint32_t* HWY_RESTRICT values, uint64_t* HWY_RESTRICT out) {
  for (size_t i = 0; i < kValues; ++i) out[i] = values[i];
}
void Truncate(const uint64_t* HWY_RESTRICT values, uint32_t* HWY_RESTRICT out) {
  for (size_t i = 0; i < kValues; ++i)
    out[i] = static_cast<uint32_t>(values[i]);
}

// The same as Mix in bits.h.
void Draw(uint64_t mask, uint64_t stride, int shift, uint64_t* states,
          uint64_t* out) {
  const Tag<uint64_t> tag;
  for (size_t i = 0; i < kValues; i += hn::Lanes(tag)) {
    auto x = hn::Add(
        Read<uint64_t>(states, i),
        hn::IfThenElseZero(ReadMask<uint64_t>(mask, i), hn::Set(tag, stride)));
    hn::StoreU(x, tag, states + i);
    x = hn::Mul(hn::Xor(x, hn::ShiftRight<30>(x)),
                hn::Set(tag, uint64_t{0xbf58476d1ce4e5b9}));
    x = hn::Mul(hn::Xor(x, hn::ShiftRight<27>(x)),
                hn::Set(tag, uint64_t{0x94d049bb133111eb}));
    x = hn::Xor(x, hn::ShiftRight<31>(x));
    hn::StoreU(hn::ShiftRightSame(x, shift), tag, out + i);
  }
}

DegreeSum SumDegrees(uint64_t mask, const uint64_t* offsets) {
  const Tag<uint64_t> tag;
  auto sum = hn::Zero(tag);
  uint64_t isolated = 0;
  for (size_t i = 0; i < kValues; i += hn::Lanes(tag)) {
    const auto degrees =
        hn::Sub(Read<uint64_t>(offsets + 1, i), Read<uint64_t>(offsets, i));
    sum =
        hn::Add(sum, hn::IfThenElseZero(ReadMask<uint64_t>(mask, i), degrees));
    isolated |= BitsOf<uint64_t>(hn::Eq(degrees, hn::Zero(tag))) << i;
  }
  return {hn::GetLane(hn::SumOfLanes(tag, sum)), mask & ~isolated};
}

DegreeSum SumArcs(uint64_t mask, const uint64_t* words, size_t count) {
  DegreeSum sum;
  for (size_t i = 0; i < count; ++i) {
    sum.arcs += hwy::PopCount(words[i] & mask);
    sum.connected |= words[i] & mask;
  }
  return sum;
}

uint64_t CountSetBits(const uint64_t* words, size_t count) {
  uint64_t bits = 0;
  for (size_t i = 0; i < count; ++i) bits += hwy::PopCount(words[i]);
  return bits;
}

template <class T, class Operand>
constexpr OperandKernels<T, Operand> kOperandKernels = {
    {Combine<T, Operand, Arithmetic::kAdd>,
     Combine<T, Operand, Arithmetic::kSubtract>,
     Combine<T, Operand, Arithmetic::kMultiply>,
     Combine<T, Operand, Arithmetic::kAnd>,
     Combine<T, Operand, Arithmetic::kOr>,
     Combine<T, Operand, Arithmetic::kXor>,
     Combine<T, Operand, Arithmetic::kMin>,
     Combine<T, Operand, Arithmetic::kMax>,
     Combine<T, Operand, Arithmetic::kShiftLeft>,
     Combine<T, Operand, Arithmetic::kShiftRight>},
    {Compare<T, Operand, Relation::kLess>,
     Compare<T, Operand, Relation::kGreater>,
     Compare<T, Operand, Relation::kEqual>,
     Compare<T, Operand, Relation::kOverlaps>},
    Select<T, Operand>};

template <class T>
constexpr NumberKernels<T> kNumberKernels = {
    kOperandKernels<T, const T*>, kOperandKernels<T, T>, CountFrom<T>};

constexpr VectorKernels kKernels = {kNumberKernels<uint32_t>,
                                    kNumberKernels<uint64_t>,
                                    Widen,
                                    Truncate,
                                    Draw,
                                    SumDegrees,
                                    SumArcs,
                                    CountSetBits};

}  // namespace

const VectorKernels* KernelTable() { return &kKernels; }
const char* TargetName() { return hwy::TargetName(HWY_TARGET); }

}  // namespace lockstep::internal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lockstep {
namespace internal {

HWY_EXPORT(KernelTable);
HWY_EXPORT(TargetName);

constinit std::atomic<const VectorKernels*> chosen_kernels = nullptr;

const VectorKernels& ChooseKernels() {
  const VectorKernels* best = HWY_DYNAMIC_DISPATCH(KernelTable)();
  chosen_kernels.store(best, std::memory_order_relaxed);
  return *best;
}

static const char* ChosenName() { return HWY_DYNAMIC_DISPATCH(TargetName)(); }

}  // namespace internal

std::string_view VectorTarget() { return internal::ChosenName(); }

}  // namespace lockstep
#endif
