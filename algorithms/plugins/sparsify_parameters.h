// The parameters that every plugin which sparsifies has.
#pragma once

#include <array>
#include <string_view>

#include <lockstep/algorithms/derandomize/seed_block.h>
#include <lockstep/algorithms/sparsify/by_clusters.h>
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
inline constexpr NumberParameter kQuickPasses = {
    .name = "quick-passes",
    .help =
        "passes on guessed budgets before the one on worst-case budgets; by "
        "default log n",
    .least = 0,
    .most = 1000};

inline SparsifyOptions ReadSparsifyOptions(const Arguments& arguments,
                                           uint64_t k) {
  using Kind = SparsityConstants::Kind;
  return {.k = k,
          .constants = arguments.Get(kConstants) == "paper" ? Kind::kPaper
                                                            : Kind::kTight,
          .free_bits = static_cast<uint32_t>(arguments.Get(kFreeBits))};
}

inline PassOptions ReadPassOptions(const Arguments& arguments, uint64_t k) {
  return {ReadSparsifyOptions(arguments, k), arguments.Find(kQuickPasses)};
}

inline Figures EffortFigures(const PassesResult& result) {
  return {{"stages", result.effort.stages},
          {"blocks_tried", result.effort.blocks_tried},
          {"passes", result.passes},
          {"last_pass", result.last_pass},
          {"thinned_stages", result.effort.thinned_stages}};
}

}  // namespace lockstep
