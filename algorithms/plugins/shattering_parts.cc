#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <lockstep/algorithms/plugins/shattering_parts.h>
#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/algorithms/verify/shattered.h>

namespace lockstep {
namespace {

// What the verifier measures.
struct Remains {
  NodeSet left;
  std::vector<Zone> zones;
};

}  // namespace

Output RunShattering(Network& net, const Arguments& arguments,
                     ShatteringOptions options, const NodeSet& candidates) {
  options.pre_steps = arguments.Find(kPreSteps);
  options.short_radius = arguments.Find(kShortRadius);
  ShatteringResult result = Shatter(net, options, candidates);
  uint64_t balls = 0;
  for (const Zone& zone : result.zones) balls += zone.rulers.Count();
  const auto or_none = [](std::optional<uint64_t> number) {
    return number ? Value(*number) : Value();
  };
  return {
      .set = std::move(result.set),
      .figures = {{"pre_steps", result.pre_steps},
                  {"left_nodes", result.left.Count()},
                  {"attempts", result.attempts},
                  {"last_radius", or_none(result.last_radius)},
                  {"last_rung", or_none(result.last_rung)},
                  {"balls", balls},
                  {"clusters", result.clusters},
                  {"colors", result.colors}},
      .certificate = Remains{std::move(result.left), std::move(result.zones)}};
}

Verdict VerifyShattering(const Evidence& evidence) {
  Verdict verdict = VerifyRulingSet(evidence);
  const uint64_t k =
      std::get<uint64_t>(FindFigure(evidence.guarantee, "independence")) - 1;
  const auto& remains =
      std::any_cast<const Remains&>(evidence.output.certificate);
  const auto sizes = PowerComponentSizes(evidence.graph, remains.left, k);
  verdict.measured.push_back({"left_components", sizes.size()});
  verdict.measured.push_back(
      {"largest_left_component",
       sizes.empty() ? 0 : *std::max_element(sizes.begin(), sizes.end())});
  uint64_t most_balls = 0;
  for (const Zone& zone : remains.zones) {
    most_balls = std::max(
        most_balls,
        MostInOneComponent(evidence.graph, zone.nodes, zone.rim, zone.rulers));
  }
  verdict.measured.push_back({"most_component_balls", most_balls});
  return verdict;
}

}  // namespace lockstep
