#include <algorithm>
#include <map>
#include <optional>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include <lockstep/bench/experiment/records/names.h>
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
    {"seconds", "s", nullptr, [](const Record& run) { return run.seconds; }},
    {"peak_memory_bytes", "bytes", nullptr,
     [](const Record& run) {
       return static_cast<double>(run.peak_memory_bytes);
     }},
});

bool Selects(std::string_view word, const Metric& metric) {
  return word == metric.name || word == "all" ||
         (word == "counts" && metric.count != nullptr) ||
         (word == "time" && metric.name == "seconds");
}

// Why `run` is no repeat of `newest`, though it has its name and commit.
std::optional<std::string> Disagreement(const Record& run,
                                        const Record& newest) {
  if (const auto input = ChangedInput(run, newest)) {
    return "has records of more than one " + *input;
  }
  if (!run.error.empty() || !newest.error.empty()) return std::nullopt;
  for (const Metric& metric : kMetrics) {
    if (metric.count == nullptr) continue;
    const uint64_t before = run.costs.*metric.count;
    const uint64_t after = newest.costs.*metric.count;
    if (before == after) continue;
    return absl::StrCat("has repeats that differ in ", std::string(metric.name),
                        " (", before, " and ", after, ")");
  }
  return std::nullopt;
}

void KeepRepeatsOfNewest(Case& entry, std::vector<std::string>& warnings) {
  std::ranges::stable_sort(entry.runs, {},
                           [](const Record* run) { return run->context.date; });
  const Record& newest = entry.newest();
  std::optional<std::string> warning;
  std::erase_if(entry.runs, [&](const Record* run) {
    if (run->context.commit != newest.context.commit) return true;
    const auto cause = Disagreement(*run, newest);
    if (cause) warning = cause;
    return cause.has_value();
  });
  if (warning) {
    warnings.push_back(entry.name + " " + *warning + "; the newest counts");
  }
}

}  // namespace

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

const Record* Case::failure() const {
  for (const Record* run : runs) {
    if (!run->error.empty()) return run;
  }
  return nullptr;
}

uint64_t Case::Count(const Metric& metric) const {
  return newest().costs.*metric.count;
}

Spread Case::Measure(double (*measure)(const Record&)) const {
  std::vector<double> values;
  values.reserve(runs.size());
  for (const Record* run : runs) values.push_back(measure(*run));
  std::sort(values.begin(), values.end());
  const size_t size = values.size();
  return {values.front(), (values[(size - 1) / 2] + values[size / 2]) / 2,
          values.back()};
}

std::vector<Case> Cases(std::span<const Record> runs,
                        std::vector<std::string>& warnings) {
  std::vector<Case> cases;
  std::map<std::string, size_t> places;
  for (const Record& run : runs) {
    const auto [place, fresh] = places.emplace(RunName(run), cases.size());
    if (fresh) cases.push_back({place->first});
    cases[place->second].runs.push_back(&run);
  }
  for (Case& entry : cases) KeepRepeatsOfNewest(entry, warnings);
  return cases;
}

}  // namespace lockstep::report
