#include <algorithm>
#include <map>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <absl/strings/str_split.h>
#include <nlohmann/json.hpp>

#include <lockstep/bench/experiment/records/names.h>
#include <lockstep/bench/experiment/request/given.h>
#include <lockstep/bench/report/cases.h>
#include <lockstep/bench/report/page.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/generators.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::report {

// Defined in a file that cmake/embed.cmake writes.
extern const char* const kStudyScript;
extern const char* const kPageHtml;
extern const char* const kPageScript;
extern const char* const kChartLibrary;

namespace {

using experiment::NameParts;
using experiment::Plain;
using nlohmann::json;

// What graphs of different sizes and seeds have in common.
std::string Family(const Record& run) {
  if (!IsGeneratorSpec(run.source())) return "files";
  const size_t colon = run.source().find(':');
  std::string family = run.source().substr(0, colon);
  const std::string body = run.source().substr(colon + 1);
  if (const auto sides = std::count(body.begin(), body.end(), 'x'); sides > 0) {
    return absl::StrCat(family, ", ", sides + 1, "D");
  }
  if (family == "gnm") {
    return absl::StrFormat(
        "gnm, degree %.3g",
        2 * static_cast<double>(run.GraphCount("edges").value_or(0)) /
            static_cast<double>(
                std::max<uint64_t>(run.GraphCount("nodes").value_or(0), 1)));
  }
  for (const absl::string_view pair : absl::StrSplit(body, ',')) {
    const absl::string_view key = pair.substr(0, pair.find('='));
    if (key == pair || key == "n" || key == "scale" || key == "seed") continue;
    absl::StrAppend(&family, ", ", pair);
  }
  return family;
}

// Names the graphs for the charts. Two share a name only if they are the same,
// or differ by a generator's seed alone.
class GraphNames {
 public:
  std::string Of(const Record& run) {
    std::vector<const Record*>& versions = versions_[{
        run.source(), Plain(FindFigure(Setting(run), "subset")) + '\0' +
                          Plain(FindFigure(Setting(run), "input")) + '\0' +
                          Plain(FindFigure(Setting(run), "weights"))}];
    size_t version = 0;
    while (version < versions.size() && ChangedInput(*versions[version], run)) {
      ++version;
    }
    if (version == versions.size()) versions.push_back(&run);
    return WithoutSeed(run.source()) +
           (version == 0 ? "" : absl::StrCat(" (version ", version + 1, ")"));
  }

 private:
  static std::string WithoutSeed(const std::string& graph) {
    if (!IsGeneratorSpec(graph)) return graph;
    const size_t body = graph.find(':') + 1;
    std::vector<std::string> pairs = absl::StrSplit(graph.substr(body), ',');
    std::erase_if(pairs, [](const std::string& pair) {
      return pair.starts_with("seed=");
    });
    return graph.substr(0, body) + absl::StrJoin(pairs, ",");
  }

  std::map<std::pair<std::string, std::string>, std::vector<const Record*>>
      versions_;
};

// The parameters but k, and but those that this program knows as defaults.
Figures Distinctions(const Record& run) {
  Figures figures = run.parameters;
  std::erase_if(figures, [](const Figure& one) { return one.name == "k"; });
  if (const auto algorithm = FindAlgorithm(run.algorithm); algorithm.ok()) {
    for (const Parameter& parameter : (*algorithm)->parameters) {
      std::erase(figures, Figure{std::string(lockstep::NameOf(parameter)),
                                 DefaultOf(parameter)});
    }
  }
  return figures;
}

// Counts are texts, since JavaScript would round a large number.
json CountTexts(const Costs& costs, double seconds) {
  json counts;
  counts["rounds"] = std::to_string(costs.rounds);
  counts["active_rounds"] = std::to_string(costs.active_rounds);
  counts["messages"] = std::to_string(costs.messages);
  counts["bits"] = std::to_string(costs.bits);
  counts["seconds"] = seconds;
  return counts;
}

json RunJson(const Record& run) {
  const std::string k = Plain(FindFigure(run.parameters, "k"));

  json item = json::object();
  if (run.error.empty()) {
    item = CountTexts(run.costs, run.seconds);
    item["memory"] = run.peak_memory_bytes;
    if (const Value& size = FindFigure(run.result, "size"); size != Value())
      item["size"] = Plain(size);
    if (run.rounds_bound) {
      item["rounds_bound"] = std::to_string(*run.rounds_bound);
    }
  }
  item["name"] = RunName(run);
  item["variant"] =
      run.algorithm + NameParts(Distinctions(run)) + NameParts(Setting(run));
  item["graph"] = run.source();
  item["family"] = Family(run);
  if (const auto nodes = run.GraphCount("nodes"))
    item["n"] = std::to_string(*nodes);
  item["k"] = ParseWholeNumber(k) ? k : "1";
  item["threads"] = std::to_string(run.threads);
  item["seed"] = std::to_string(run.seed);
  item["commit"] = run.context.commit;
  item["date"] = run.context.date;
  item["error"] = run.error;
  item["verified"] = run.verified.value_or(false);
  json& phases = item["phases"] = json::array();
  for (const PhaseCosts& phase : run.phases) {
    phases.emplace_back(CountTexts(phase.costs, phase.seconds))["name"] =
        phase.name;
  }
  return item;
}

// Runs are named by their places in `runs`.
json CasesJson(std::span<const Record> runs, std::span<const Case> cases) {
  std::map<std::string, std::vector<const Record*>> by_name;
  for (const Record& run : runs) by_name[RunName(run)].push_back(&run);
  GraphNames graphs;
  json list = json::array();
  for (const Case& entry : cases) {
    json& item = list.emplace_back();
    item["name"] = entry.name;
    item["graph"] = graphs.Of(entry.newest());
    for (const Record* run : entry.runs)
      item["repeats"].push_back(run - runs.data());
    for (const Record* run : by_name[entry.name]) {
      const bool comparable =
          run->context.commit == entry.newest().context.commit
              ? std::ranges::count(entry.runs, run) != 0
              : !ChangedInput(*run, entry.newest());
      if (comparable) item["history"].push_back(run - runs.data());
    }
  }
  return list;
}

}  // namespace

std::string Page(std::span<const Record> runs, std::span<const Case> cases,
                 std::span<const std::string> files,
                 std::span<const std::string> warnings,
                 std::span<const Study> studies) {
  json data;
  data["files"] = files;
  data["warnings"] = warnings;
  for (const Record& run : runs) {
    json& item = data["runs"].emplace_back(RunJson(run));
    if (studies.empty()) continue;
    item["file"] = run.file;
    item["record"] = json::parse(run.json);
  }
  data["studies"] = json::array();
  for (const Study& study : studies)
    data["studies"].push_back({{"name", study.name}, {"script", study.script}});
  data["cases"] = CasesJson(runs, cases);
  // With no '<' in it, the data cannot end its element.
  const std::string text = absl::StrReplaceAll(
      data.dump(-1, ' ', false, json::error_handler_t::replace),
      {{"<", "\\u003c"}});
  return absl::StrReplaceAll(kPageHtml, {{"{{data}}", text},
                                         {"{{library}}", kChartLibrary},
                                         {"{{script}}", kPageScript},
                                         {"{{study}}", kStudyScript}});
}

}  // namespace lockstep::report
