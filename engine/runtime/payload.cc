#include <lockstep/engine/runtime/payload.h>

namespace lockstep {

BitWriter& BitWriter::Append(BitReader& reader, uint64_t bits) {
  while (bits > 0) {
    const uint64_t width = std::min<uint64_t>(bits, 64);
    Put(reader.Get(width), width);
    bits -= width;
  }
  return *this;
}

void BitWriter::Grow() { words_.resize(2 * (bits_ / 64 + 2)); }

}  // namespace lockstep
