#include <lockstep/engine/runtime/payload.h>

namespace lockstep {

void BitWriter::Grow() { words_.resize(2 * (bits_ / 64 + 2)); }

}  // namespace lockstep
