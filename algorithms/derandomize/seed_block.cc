#include <vector>

#include <lockstep/algorithms/derandomize/seed_block.h>

namespace lockstep {
namespace {

// Plain counting would start at the zero polynomial, and make neighbouring
// blocks nearly the same.
PolynomialHash BlockPolynomial(const Knowledge& known, uint64_t series,
                               uint64_t number) {
  static const BinaryField kField(32);
  std::vector<uint32_t> coefficients(size_t{8} * known.id_bits);
  for (size_t i = 0; i < coefficients.size(); ++i) {
    coefficients[i] = static_cast<uint32_t>(Mix(Mix(series, number), i));
  }
  return {kField, std::move(coefficients)};
}

}  // namespace

SeedBlock::SeedBlock(const Knowledge& known, uint32_t free_bits,
                     uint64_t series, uint64_t number, size_t cached_ids)
    : free_bits_(free_bits),
      polynomial_(BlockPolynomial(known, series, number)),
      cache_(cached_ids) {}

}  // namespace lockstep
