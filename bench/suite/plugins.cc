#include <algorithm>
#include <array>
#include <memory>

#include <lockstep/bench/experiment/run.h>
#include <lockstep/bench/suite/plugins.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/weights.h>

namespace lockstep::suite {
namespace {

// Four families, at 10^3, 10^4, 10^5 and 10^6 nodes.
constexpr size_t kFamilies = 4;
constexpr std::array kGraphs = {"grid:32x32",      "geometric:n=1e3,d=10",
                                "gnm:n=1e3,m=8e3", "rmat:scale=10,factor=16",
                                "grid:100x100",    "geometric:n=1e4,d=10",
                                "gnm:n=1e4,m=8e4", "rmat:scale=13,factor=16",
                                "grid:316x316",    "geometric:n=1e5,d=10",
                                "gnm:n=1e5,m=8e5", "rmat:scale=17,factor=16",
                                "grid:1000x1000",  "geometric:n=1e6,d=10",
                                "gnm:n=1e6,m=8e6", "rmat:scale=20,factor=16"};

// Sparsifying keeps every node of this graph, so there would be a message for
// each of 270 million pairs, which takes over 30 GiB.
//
// Colouring G^k takes minutes where it needs thousands of colours.
bool IsTooLarge(const Algorithm& algorithm, const ArgumentTexts& arguments,
                std::string_view graph) {
  if (algorithm.name == "color") {
    const std::string& k = arguments.at("k");
    const auto place = std::ranges::find(kGraphs, graph) - kGraphs.begin();
    return (k == "2" && graph == kGraphs.back()) ||
           (k == "3" && place / kFamilies >= 2 && place % kFamilies >= 2);
  }
  return algorithm.name == "q-message" &&
         arguments == ArgumentTexts{{"k", "2"}} && graph == "gnm:n=1e6,m=8e6";
}

Sample RunPlugin(const experiment::Request& request) {
  const auto [status, record, output] =
      Run(request, {.detail = experiment::Detail::kCounts});
  Require(status);
  if (record.verified == false) FailModel(record.error);
  const Costs& costs = record.costs;
  return {record.seconds,
          {{"rounds", static_cast<double>(costs.rounds)},
           {"active_rounds", static_cast<double>(costs.active_rounds)},
           {"messages", static_cast<double>(costs.messages)},
           {"bits", static_cast<double>(costs.bits)}}};
}

std::vector<ArgumentTexts> Powers(const Algorithm& algorithm, uint64_t most) {
  std::vector<ArgumentTexts> all;
  for (const Parameter& parameter : algorithm.parameters) {
    const auto* number = std::get_if<NumberParameter>(&parameter);
    if (number == nullptr || number->real || number->name != kPower.name)
      continue;
    for (uint64_t k = number->least; k <= std::min(most, number->most); ++k) {
      all.push_back({{"k", std::to_string(k)}});
    }
  }
  if (all.empty()) all.emplace_back();
  return all;
}

}  // namespace

Contender Plugin(const std::string& algorithm, const ArgumentTexts& arguments) {
  std::string name = algorithm;
  for (const auto& [key, text] : arguments) {
    name.append("/").append(key).append(":").append(text);
  }
  return {name, [=](const experiment::HeldGraph& held) -> Trial {
            const Algorithm* found = Require(FindAlgorithm(algorithm));
            const bool weighted = found->weights != WeightKind::kNone;
            const auto weights = std::make_shared<const Buffer<double>>(
                weighted ? RandomWeights(held.loaded.graph, 1, 100, 1)
                         : Buffer<double>());
            return [=, &held](const StopClock& stop_clock) {
              experiment::Request request = {
                  .algorithm = found,
                  .held = &held,
                  .run = {.arguments = arguments,
                          .verify = stop_clock != nullptr,
                          .supervision = {.on_verify = stop_clock}}};
              if (weighted) request.run.weights = *weights;
              return RunPlugin(request);
            };
          }};
}

std::vector<Case> PluginCases(const Flags& flags) {
  std::vector<std::string> graphs = flags.graphs;
  if (graphs.empty()) {
    graphs.assign(kGraphs.begin(), flags.quick ? kGraphs.begin() + 2 * kFamilies
                                               : kGraphs.end());
  }
  std::vector<size_t> threads = flags.threads;
  if (threads.empty()) {
    if (!flags.quick) threads.push_back(1);
    threads.push_back(ThreadCount());
  }
  std::vector<Case> cases;
  for (const std::string& graph : graphs) {
    for (const Algorithm* algorithm : Algorithms()) {
      if (!algorithm->inputs.empty() && !algorithm->inputs_optional) continue;
      for (const auto& arguments : Powers(*algorithm, flags.quick ? 2 : 3)) {
        if (flags.graphs.empty() && IsTooLarge(*algorithm, arguments, graph))
          continue;
        for (const size_t count : threads) {
          cases.push_back({Plugin(algorithm->name, arguments), graph, count});
        }
      }
    }
  }
  return cases;
}

}  // namespace lockstep::suite
