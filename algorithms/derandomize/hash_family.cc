#include <lockstep/algorithms/derandomize/hash_family.h>

#ifdef __x86_64__
#include <wmmintrin.h>
#endif

#include <array>
#include <span>
#include <utility>

#include <lockstep/engine/base/bits.h>

namespace lockstep {
namespace {

// Coefficients are taken this many at a time.
constexpr size_t kStride = 16;

uint64_t PolynomialRemainder(uint64_t value, uint64_t divisor) {
  while (value != 0 && BitsFor(value) >= BitsFor(divisor))
    value ^= divisor << (BitsFor(value) - BitsFor(divisor));
  return value;
}

bool IsIrreducible(uint64_t polynomial, uint32_t degree) {
  for (uint64_t divisor = 2; BitsFor(divisor) - 1 <= degree / 2; ++divisor) {
    if (PolynomialRemainder(polynomial, divisor) == 0) return false;
  }
  return true;
}

uint64_t PortableProduct(uint32_t a, uint32_t b) {
  uint64_t product = 0;
  for (; b != 0; b &= b - 1) product ^= uint64_t{a} << LowestBit(b);
  return product;
}

// Horner's rule in x^16. The sixteen products of a step do not wait for each
// other, and are reduced together.
template <auto kProduct>
uint32_t Evaluate(const BinaryField& field,
                  std::span<const uint32_t> coefficients, uint32_t x) {
  const auto reduce = [&](uint64_t value) {
    while (value >> field.bits() != 0) {
      value =
          (value & LowBits(field.bits())) ^
          kProduct(static_cast<uint32_t>(value >> field.bits()), field.tail());
    }
    return static_cast<uint32_t>(value);
  };
  std::array<uint32_t, kStride + 1> powers = {1, x};
  for (size_t i = 2; i <= kStride; ++i)
    powers[i] = reduce(kProduct(powers[i / 2], powers[i - i / 2]));
  uint32_t result = 0;
  for (size_t end = coefficients.size(); end > 0; end -= kStride) {
    uint64_t sum = kProduct(result, powers[kStride]);
    for (size_t i = 0; i < kStride; ++i)
      sum ^= kProduct(coefficients[end - kStride + i], powers[i]);
    result = reduce(sum);
  }
  return result;
}

#ifdef __x86_64__
[[gnu::target("pclmul")]] uint64_t InstructionProduct(uint32_t a, uint32_t b) {
  return _mm_cvtsi128_si64(
      _mm_clmulepi64_si128(_mm_cvtsi64_si128(a), _mm_cvtsi64_si128(b), 0));
}

[[gnu::target("pclmul"), gnu::flatten]] uint32_t EvaluateByInstruction(
    const BinaryField& field, std::span<const uint32_t> coefficients,
    uint32_t x) {
  return Evaluate<InstructionProduct>(field, coefficients, x);
}

bool HasInstruction() { return __builtin_cpu_supports("pclmul") != 0; }
#else
constexpr auto EvaluateByInstruction = Evaluate<PortableProduct>;
bool HasInstruction() { return false; }
#endif

}  // namespace

BinaryField::BinaryField(uint32_t bits) : bits_(bits) {
  while (!IsIrreducible(uint64_t{1} << bits | tail_, bits)) tail_ += 2;
}

PolynomialHash::PolynomialHash(BinaryField field,
                               std::vector<uint32_t> coefficients,
                               Arithmetic arithmetic)
    : field_(field),
      coefficients_(std::move(coefficients)),
      use_instruction_(arithmetic == Arithmetic::kFastest && HasInstruction()) {
  coefficients_.resize(CeilDiv(coefficients_.size(), kStride) * kStride);
}

uint32_t PolynomialHash::operator()(uint32_t x) const {
  return use_instruction_ ? EvaluateByInstruction(field_, coefficients_, x)
                          : Evaluate<PortableProduct>(field_, coefficients_, x);
}

}  // namespace lockstep
