#include <algorithm>
#include <map>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include <lockstep/bench/report/cases.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::report {
namespace {

constexpr auto kMetrics = std::to_array<Metric>({
    {"rounds", "rounds", &Costs::rounds},
    {"active_rounds", "rounds", &Costs::active_rounds},
    {"messages", "messages", &Costs::messages},
    {"bits", "bits", &Costs::bits},
    {"max_edge_bits", "bits", &Costs::max_edge_bits},
    {"seconds", "s", nullptr, [](const Run& run) { return run.seconds; }},
    {"peak_memory_bytes", "bytes", nullptr,
     [](const Run& run) { return static_cast<double>(run.peak_memory_bytes); }},
});

bool Selects(std::string_view word, const Metric& metric) {
  return word == metric.name || word == "all" ||
         (word == "counts" && metric.count != nullptr) ||
         (word == "time" && metric.name == "seconds");
}

}  // namespace

std::string Plain(const Value& value) {
  if (const auto* flag = std::get_if<bool>(&value)) {
    return *flag ? "true" : "false";
  }
  if (const auto* number = std::get_if<uint64_t>(&value)) {
    return std::to_string(*number);
  }
  const auto* text = std::get_if<std::string>(&value);
  return text != nullptr ? *text : "";
}

std::string NameParts(const Figures& figures) {
  std::string parts;
  for (const auto& [name, value] : figures) {
    if (value == Value() || value == Value(false)) continue;
    absl::StrAppend(&parts, "/", name, ":", Plain(value));
  }
  return parts;
}

std::string NameOf(const Run& run, bool with_threads) {
  return absl::StrCat(
      run.algorithm, NameParts(run.parameters), "/", run.graph,
      NameParts(run.setting),
      with_threads ? absl::StrCat("/threads:", run.threads) : "",
      "/seed:", run.seed);
}

std::vector<const Metric*> SelectMetrics(std::string_view list) {
  std::vector<const Metric*> selected;
  const std::vector<std::string> words = absl::StrSplit(std::string(list), ',');
  for (const std::string& word : words) {
    std::vector<std::string> names = {"all", "counts", "time"};
    bool known = false;
    for (const Metric& metric : kMetrics) {
      names.emplace_back(metric.name);
      if (!Selects(word, metric)) continue;
      known = true;
      if (std::count(selected.begin(), selected.end(), &metric) == 0) {
        selected.push_back(&metric);
      }
    }
    if (!known) {
      FailInput("--metrics has no " + Quoted(word) + "; choose from " +
                absl::StrJoin(names, ", "));
    }
  }
  return selected;
}

const Run* Case::failure() const {
  for (const Run* run : runs) {
    if (!run->error.empty()) return run;
  }
  return nullptr;
}

uint64_t Case::Count(const Metric& metric) const {
  return runs.back()->costs.*metric.count;
}

Spread Case::Measure(const Metric& metric) const {
  std::vector<double> values;
  values.reserve(runs.size());
  for (const Run* run : runs) values.push_back(metric.measure(*run));
  std::sort(values.begin(), values.end());
  const size_t size = values.size();
  return {values.front(), (values[(size - 1) / 2] + values[size / 2]) / 2,
          values.back()};
}

std::vector<Case> Cases(std::span<const Run> runs) {
  std::vector<Case> cases;
  std::map<std::string, size_t> places;
  for (const Run& run : runs) {
    const auto [place, fresh] = places.emplace(NameOf(run), cases.size());
    if (fresh) cases.push_back({place->first});
    cases[place->second].runs.push_back(&run);
  }
  for (Case& entry : cases) {
    const std::string& commit = entry.runs.back()->commit;
    std::erase_if(entry.runs,
                  [&](const Run* run) { return run->commit != commit; });
  }
  return cases;
}

}  // namespace lockstep::report
