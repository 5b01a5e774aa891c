#include <lockstep/engine/model/payload.h>

namespace lockstep {

void BitWriter::MakeRoom(size_t first) {
  const size_t needed = bits_ / 64 + 2;
  if (words_.size() < needed) words_.resize(2 * needed);
  std::fill(words_.data() + first, words_.data() + needed, 0);
}

}  // namespace lockstep
