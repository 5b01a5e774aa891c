#pragma once

#include <string_view>

namespace lockstep {

// The vector instructions that the engine uses on this processor, by Highway's
// name for them: "AVX2", "AVX3" (which is AVX-512), "NEON" and so on.
std::string_view VectorTarget();

}  // namespace lockstep
