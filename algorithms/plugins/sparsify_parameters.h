// The parameters that every plugin which sparsifies has.
#pragma once

#include <array>
#include <string_view>

#include <lockstep/algorithms/derandomize/seed_block.h>
#include <lockstep/algorithms/sparsify/sparsify.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

inline constexpr std::array<std::string_view, 2> kConstantsNames = {"tight",
                                                                    "paper"};
inline constexpr ChoiceParameter kConstants = {
    .name = "constants",
    .help = "the sampling rates and the cap on the Q-degree",
    .choices = kConstantsNames};
inline constexpr NumberParameter kFreeBits = {
    .name = "free-bits",
    .help = "the bits of a seed that are fixed by conditional expectations",
    .fallback = 4,
    .least = 0,
    .most = kMostFreeBits};

inline SparsifyOptions ReadSparsifyOptions(const Arguments& arguments,
                                           uint64_t k) {
  using Kind = SparsityConstants::Kind;
  return {.k = k,
          .constants = arguments.Get(kConstants) == "paper" ? Kind::kPaper
                                                            : Kind::kTight,
          .free_bits = static_cast<uint32_t>(arguments.Get(kFreeBits))};
}

}  // namespace lockstep
