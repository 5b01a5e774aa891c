#include <algorithm>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include <lockstep/bench/experiment/request/given.h>
#include <lockstep/bench/report/graph_names.h>
#include <lockstep/engine/graph/generators.h>

namespace lockstep::report {
namespace {

using experiment::Plain;
using experiment::Record;

double DegreeOf(const Record& run) {
  return 2 * static_cast<double>(run.GraphCount("edges").value_or(0)) /
         static_cast<double>(
             std::max<uint64_t>(run.GraphCount("nodes").value_or(0), 1));
}

std::string WithoutSeed(const std::string& graph) {
  if (!IsGeneratorSpec(graph)) return graph;
  const size_t body = graph.find(':') + 1;
  std::vector<std::string> pairs = absl::StrSplit(graph.substr(body), ',');
  std::erase_if(
      pairs, [](const std::string& pair) { return pair.starts_with("seed="); });
  return graph.substr(0, body) + absl::StrJoin(pairs, ",");
}

}  // namespace

std::string Family(const Record& run) {
  if (std::string own = Plain(FindFigure(run.graph, "family")); !own.empty())
    return own;
  if (!IsGeneratorSpec(run.source())) return "files";
  const size_t colon = run.source().find(':');
  std::string family = run.source().substr(0, colon);
  const std::string body = run.source().substr(colon + 1);
  if (const auto sides = std::count(body.begin(), body.end(), 'x'); sides > 0) {
    return absl::StrCat(family, ", ", sides + 1, "D");
  }
  if (family == "gnm") {
    return absl::StrFormat("gnm, degree %.3g", DegreeOf(run));
  }
  for (const absl::string_view pair : absl::StrSplit(body, ',')) {
    const absl::string_view key = pair.substr(0, pair.find('='));
    if (key == pair || key == "n" || key == "scale" || key == "seed") continue;
    absl::StrAppend(&family, ", ", pair);
  }
  return family;
}

std::string GraphNames::Of(const Record& run) {
  std::string paths = run.source();
  for (const char* input : {"subset", "input", "weights"})
    paths += '\0' + Plain(FindFigure(run.options, input));
  if (FindFigure(run.fingerprints, "ids") != Value())
    paths += '\0' + Plain(FindFigure(run.options, "ids"));
  std::vector<const Record*>& versions = versions_[paths];
  size_t version = 0;
  while (version < versions.size() && ChangedInput(*versions[version], run))
    ++version;
  if (version == versions.size()) versions.push_back(&run);
  return WithoutSeed(run.source()) +
         (version == 0 ? "" : absl::StrCat(" (version ", version + 1, ")"));
}

}  // namespace lockstep::report
