#include <algorithm>
#include <utility>

#include <lockstep/algorithms/plugins/shattering_parts.h>
#include <lockstep/algorithms/verify/balls.h>
#include <lockstep/algorithms/verify/ruling_set.h>

namespace lockstep {

Output ShatteringOutput(ShatteringResult result) {
  return {.set = std::move(result.set),
          .figures = {{"pre_steps", result.pre_steps},
                      {"left_nodes", result.left.Count()},
                      {"attempts", result.attempts},
                      {"balls", result.balls},
                      {"clusters", result.clusters},
                      {"colors", result.colors}},
          .certificate = std::move(result.left)};
}

Verdict VerifyShattering(const Evidence& evidence) {
  Verdict verdict = VerifyRulingSet(evidence);
  const uint64_t k =
      std::get<uint64_t>(FindFigure(evidence.guarantee, "independence")) - 1;
  const auto sizes = PowerComponentSizes(
      evidence.graph,
      std::any_cast<const NodeSet&>(evidence.output.certificate), k);
  verdict.measured.push_back({"left_components", sizes.size()});
  verdict.measured.push_back(
      {"largest_left_component",
       sizes.empty() ? 0 : *std::max_element(sizes.begin(), sizes.end())});
  return verdict;
}

}  // namespace lockstep
