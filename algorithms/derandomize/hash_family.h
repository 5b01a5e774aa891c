// A t-wise independent hash family: the polynomials with t coefficients over
// GF(2^m) (Lemma 2.3).
#pragma once

#include <cstdint>
#include <vector>

namespace lockstep {

// GF(2^m), for m from 1 to 32, modulo the least irreducible polynomial.
class BinaryField {
 public:
  explicit BinaryField(uint32_t bits);

  uint32_t bits() const { return bits_; }
  // The modulus without its leading term.
  uint32_t tail() const { return tail_; }

 private:
  uint32_t bits_;
  uint32_t tail_ = 1;
};

class PolynomialHash {
 public:
  // Both give the same values.
  enum class Arithmetic { kFastest, kPortable };

  // The constant term comes first. Each must be an element of the field.
  PolynomialHash(BinaryField field, std::vector<uint32_t> coefficients,
                 Arithmetic arithmetic = Arithmetic::kFastest);

  uint32_t operator()(uint32_t x) const;

 private:
  BinaryField field_;
  std::vector<uint32_t> coefficients_;
  bool use_instruction_;
};

}  // namespace lockstep
