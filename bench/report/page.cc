#include <algorithm>
#include <map>

#include <absl/strings/str_replace.h>
#include <nlohmann/json.hpp>

#include <lockstep/bench/experiment/records/names.h>
#include <lockstep/bench/experiment/records/observed.h>
#include <lockstep/bench/experiment/request/given.h>
#include <lockstep/bench/report/cases.h>
#include <lockstep/bench/report/graph_names.h>
#include <lockstep/bench/report/page.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::report {

// Defined in a file that cmake/embed.cmake writes.
extern const char* const kStudyScript;
extern const char* const kPageHtml;
extern const char* const kChartsScript;
extern const char* const kSavingScript;
extern const char* const kPageScript;
extern const char* const kChartLibrary;

namespace {

using experiment::NameParts;
using experiment::Plain;
using nlohmann::json;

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
    if (run.instructions)
      item["instructions"] = std::to_string(*run.instructions);
    for (const Figure& figure : run.result) {
      if (figure.name != "size" && FindReal(run.result, figure.name))
        item["result." + figure.name] = Plain(figure.value);
    }
    for (const Figure& figure : ObservedFigures(run)) {
      if (figure.value != Value()) item[figure.name] = Plain(figure.value);
    }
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
  item["cores"] = run.context.cores;
  item["seed"] = std::to_string(run.seed);
  item["commit"] = run.context.commit;
  item["date"] = run.context.date;
  item["error"] = run.error;
  for (const char* fault : {"loss", "crash", "noise"}) {
    const Value& chance = FindFigure(run.options, fault);
    if (chance != Value()) item[fault] = Plain(chance);
  }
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
                                         {"{{charts}}", kChartsScript},
                                         {"{{saving}}", kSavingScript},
                                         {"{{script}}", kPageScript},
                                         {"{{study}}", kStudyScript}});
}

}  // namespace lockstep::report
