#include <algorithm>

#include <lockstep/algorithms/coloring/defective.h>

namespace lockstep {
namespace {

uint32_t LeastPrimeFrom(uint64_t number) {
  for (number = std::max<uint64_t>(number, 2);; ++number) {
    uint64_t divisor = 2;
    while (divisor * divisor <= number && number % divisor != 0) ++divisor;
    if (divisor * divisor > number) return static_cast<uint32_t>(number);
  }
}

}  // namespace

DefectiveColoring::DefectiveColoring(const Knowledge& known, uint64_t sparsity)
    : sparsity_(sparsity) {
  for (absl::uint128 range = 0; range < std::max<uint64_t>(known.nodes, 1);) {
    ++digits_;
    slots_ = LeastPrimeFrom(2 * sparsity * (2 * digits_ - 1));
    range = 1;
    for (uint32_t digit = 0; digit < digits_; ++digit) range *= slots_;
    reciprocal_ = ~uint64_t{0} / slots_ + 1;
  }
}

}  // namespace lockstep
