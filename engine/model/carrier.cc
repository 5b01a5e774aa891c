#include <utility>

#include <lockstep/engine/model/carrier.h>

namespace lockstep {

void Parcels::Clear() {
  const auto words = holders.words();
  for (NodeIndex w = 0; w < words.size(); ++w) {
    if (words[w] == 0) continue;
    for (uint64_t rest = std::exchange(words[w], 0); rest != 0;
         rest &= rest - 1) {
      lists.Collect(64 * w + LowestBit(rest)).Clear();
    }
  }
}

}  // namespace lockstep
