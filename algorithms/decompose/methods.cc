#include <utility>

#include <lockstep/algorithms/decompose/hashed_color.h>
#include <lockstep/algorithms/decompose/methods.h>

namespace lockstep {

uint64_t GuessedColors(const Knowledge& known, DecompositionMethod method) {
  return method == DecompositionMethod::kDerandomized ? 0
                                                      : CeilLog2(known.nodes);
}

std::vector<ColorClass> DecomposeBy(Network& net, DecompositionMethod method,
                                    uint64_t k, const NodeSet& nodes) {
  const bool random = method == DecompositionMethod::kRandom;
  std::vector<ColorClass> colors;
  NodeSet uncolored = nodes;
  for (uint64_t index = 0; index < GuessedColors(net.knowledge(), method);
       ++index) {
    const Scope iteration = net.Iteration(index);
    const Scope phase = net.Phase(random ? "random" : "hashed");
    colors.push_back(HashedColor(
        net, k, random ? std::nullopt : std::optional(index), uncolored));
    if ((uncolored -= colors.back().members).Empty()) return colors;
  }
  Decomposition rest = Decompose(net, {.k = k}, uncolored);
  for (ColorClass& color : rest.colors) colors.push_back(std::move(color));
  return colors;
}

Rounds DecomposeByRounds(const Knowledge& known, DecompositionMethod method,
                         uint64_t k) {
  return HashedColorRounds(known, k) * GuessedColors(known, method) +
         ColorRounds(known, {.k = k}) *
             DecompositionPlan(known, {.k = k}).colors;
}

}  // namespace lockstep
