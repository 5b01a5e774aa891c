#pragma once

#include <algorithm>
#include <cstdint>

#include <absl/numeric/int128.h>

#include <lockstep/engine/model/knowledge.h>

namespace lockstep {

// min(n - 1, Delta^k), a bound on the degree of G^k.
inline uint64_t PowerDegreeBound(const Knowledge& known, uint64_t k) {
  const uint64_t most = std::max<uint64_t>(known.nodes, 1) - 1;
  absl::uint128 degree = known.max_degree;
  for (; k > 1 && degree < most && known.max_degree > 1; --k)
    degree *= known.max_degree;
  return static_cast<uint64_t>(std::min<absl::uint128>(degree, most));
}

}  // namespace lockstep
