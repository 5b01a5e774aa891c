#include <algorithm>
#include <map>
#include <optional>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/experiment/records/names.h>
#include <lockstep/bench/report/cases.h>

namespace lockstep::report {
namespace {

// Why `run` is no repeat of `newest`, though it has its name and commit.
std::optional<std::string> Disagreement(const Record& run,
                                        const Record& newest) {
  if (const auto input = ChangedInput(run, newest)) {
    return "has records of more than one " + *input;
  }
  if (!run.error.empty() || !newest.error.empty()) return std::nullopt;
  for (const Metric& metric : Counts()) {
    const Number before = metric.of(run).value_or(0);
    const Number after = metric.of(newest).value_or(0);
    if (before == after) continue;
    return absl::StrCat("has repeats that differ in ", metric.name, " (",
                        NumberText(before), " and ", NumberText(after), ")");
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

const Record* Case::failure() const {
  for (const Record* run : runs) {
    if (!run->error.empty()) return run;
  }
  return nullptr;
}

Spread Case::Measure(
    const std::function<std::optional<Number>(const Record&)>& value) const {
  std::vector<Number> values;
  for (const Record* run : runs) {
    if (const auto number = value(*run)) values.push_back(*number);
  }
  if (values.empty()) return {};
  std::sort(values.begin(), values.end());
  const size_t size = values.size();
  return {values.front(), (values[(size - 1) / 2] + values[size / 2]) / 2,
          values.back(), size};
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
