// A node's active degree is the number of other active nodes within s hops, and
// Delta_A bounds it as an iteration starts. In the first iteration that is
// Delta. In later ones it is Delta (cap + 1), but at most n - 1: each neighbour
// has at most the cap of members within s - 1 hops, and may be one itself. With
// mu = ln 4n, the two kinds of constants are:
//
//             stage i samples with    stages run until Delta_A/2^i is
//   kTight    mu 2^i/Delta_A          at most the cap
//   kPaper    24 log n 2^i/Delta_A    below 64 log n
//
// Under kTight a node expects at most 2 mu sampled nodes. Its cap is the least
// c with n Pr[Poisson(2 mu) > c] <= 1/4, so that a random seed seldom crowds
// anybody.
#include <algorithm>
#include <cmath>

#include <absl/numeric/int128.h>

#include <lockstep/algorithms/sparsify/constants.h>

namespace lockstep {
namespace {

// The least c with Pr[Poisson(mean) > c] <= chance.
uint64_t PoissonQuantile(double mean, double chance) {
  // Summed from far out in the tail, where nothing cancels.
  double tail = 0;
  for (auto c = static_cast<uint64_t>(10 * mean + 100);; --c) {
    const auto count = static_cast<double>(c);
    int sign = 0;
    tail +=
        std::exp(count * std::log(mean) - mean - lgamma_r(count + 1, &sign));
    if (tail > chance) return c;
  }
}

}  // namespace

SparsityConstants::SparsityConstants(Kind kind, const Knowledge& known)
    : kind_(kind), known_(known) {
  const auto nodes = static_cast<double>(std::max<uint64_t>(known.nodes, 2));
  log_nodes_ = std::log2(nodes);
  const bool paper = kind == Kind::kPaper;
  expected_samples_ = paper ? 24 * log_nodes_ : std::log(4 * nodes);
  cap_ = paper ? static_cast<uint64_t>(72 * log_nodes_)
               : PoissonQuantile(2 * expected_samples_, 0.25 / nodes);
}

uint64_t SparsityConstants::DegreeOneHopOn(uint64_t ids) const {
  return static_cast<uint64_t>(
      std::min<absl::uint128>(absl::uint128(known_.max_degree) * ids,
                              std::max<uint64_t>(known_.nodes, 1) - 1));
}

uint64_t SparsityConstants::ActiveDegreeBound(uint64_t s) const {
  return DegreeOneHopOn(s == 1 ? 1 : cap_ + 1);
}

uint32_t SparsityConstants::Stages(uint64_t s) const {
  const auto degree = static_cast<double>(ActiveDegreeBound(s));
  uint32_t stages = 0;
  const auto left = [&] {
    return std::ldexp(degree, -static_cast<int>(stages));
  };
  while (kind_ == Kind::kPaper ? left() >= 64 * log_nodes_
                               : left() > static_cast<double>(cap_))
    ++stages;
  return stages;
}

double SparsityConstants::Probability(uint64_t s, uint32_t stage) const {
  return std::min(1.0, std::ldexp(expected_samples_, static_cast<int>(stage)) /
                           static_cast<double>(ActiveDegreeBound(s)));
}

uint64_t SparsityConstants::MostIds(uint64_t s) const {
  uint64_t ids = 1;
  for (uint64_t hops = 0; hops < s; ++hops)
    ids = 1 + std::min(cap_, DegreeOneHopOn(ids));
  return ids;
}

Loads::Loads(const Knowledge& known, uint64_t k, uint64_t limit) {
  for (uint64_t s = 1; s <= k; ++s) {
    before.push_back(static_cast<uint64_t>(std::min<absl::uint128>(
        absl::uint128(known.max_degree) * after.back() + 1,
        std::max<uint64_t>(known.nodes, 1))));
    after.push_back(std::min(limit, before.back()));
  }
}

}  // namespace lockstep
