// The parameter of the plugins that decompose the graph.
#pragma once

#include <array>
#include <string_view>

#include <lockstep/algorithms/decompose/methods.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep {

inline constexpr std::array<std::string_view, 3> kMethodNames = {
    "derandomized", "hashed", "random"};
inline constexpr ChoiceParameter kMethod = {
    .name = "method",
    .help =
        "hashed and random first try log n cheap colours, with delays from a "
        "hash of the ID or from the seed",
    .choices = kMethodNames,
    .default_is_null = true};

inline DecompositionMethod MethodOf(const Arguments& arguments) {
  const std::string_view name = arguments.Get(kMethod);
  return name == "hashed"   ? DecompositionMethod::kHashed
         : name == "random" ? DecompositionMethod::kRandom
                            : DecompositionMethod::kDerandomized;
}

}  // namespace lockstep
