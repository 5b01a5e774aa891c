#include <algorithm>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/experiment/records/names.h>
#include <lockstep/bench/experiment/request/given.h>
#include <lockstep/engine/model/knowledge.h>

namespace lockstep::experiment {

std::string NameParts(const Figures& figures) {
  std::string parts;
  for (const auto& [name, value] : figures) {
    if (value == Value() || value == Value(false)) continue;
    absl::StrAppend(&parts, "/", name, ":", Plain(value));
  }
  return parts;
}

Figures Setting(const Record& record) {
  const auto* known_nodes =
      std::get_if<uint64_t>(&FindFigure(record.options, "known_n"));
  const Figures defaults = {
      {"bandwidth",
       Knowledge::For(known_nodes != nullptr ? *known_nodes : 0, 0).bandwidth},
      {"ids", "input"},
      {"known_n", FindFigure(record.graph, "nodes")},
      {"known_degree", FindFigure(record.graph, "max_degree")},
      {"subset"},
      {"input"},
      {"weights"}};
  Figures setting;
  const auto add = [&](const Figures& from, const std::string& name) {
    const Value& value = FindFigure(from, name);
    if (value != Value() && value != FindFigure(defaults, name))
      setting.push_back({name, value});
  };
  for (const Figure& first : defaults) add(record.options, first.name);
  add(record.graph, "labels");
  add(record.graph, "bipartite");
  for (const Figure& option : record.options) {
    if (std::ranges::count(defaults, option.name, &Figure::name) == 0)
      add(record.options, option.name);
  }
  return setting;
}

std::string RunName(const Record& record, bool with_threads) {
  Figures parameters = record.parameters;
  std::ranges::sort(parameters, {}, &Figure::name);
  return absl::StrCat(
      record.algorithm, NameParts(parameters), "/", record.source(),
      NameParts(Setting(record)),
      with_threads ? absl::StrCat("/threads:", record.threads) : "",
      "/seed:", record.seed);
}

}  // namespace lockstep::experiment
