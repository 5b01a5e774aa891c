#include <algorithm>
#include <cmath>
#include <set>

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_split.h>

#include <lockstep/bench/experiment/records/observed.h>
#include <lockstep/bench/report/metrics.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::report {
namespace {

using Kind = Metric::Kind;

// `value` takes a record that has finished.
template <class Get>
Metric Measured(const std::string& name, const std::string& unit, Kind kind,
                Get value) {
  return {name, unit, kind,
          [value](const Record& run) -> std::optional<Number> {
            if (!run.finished) return std::nullopt;
            return std::invoke(value, run);
          }};
}

std::optional<Number> FigureOf(const Record& run, const std::string& name) {
  if (const auto* whole = std::get_if<uint64_t>(&FindFigure(run.result, name)))
    return *whole;
  return FindReal(run.result, name);
}

struct Offer {
  Metric metric;
  std::vector<std::string> words;  // Those that select it, besides its name.
};

std::vector<Offer> Offers(std::span<const Record> runs) {
  std::vector<Offer> offers;
  for (const Metric& count : Counts())
    offers.push_back({count, {"all", "counts"}});
  offers.insert(
      offers.end(),
      {{Measured("seconds", "s", Kind::kTime, &Record::seconds),
        {"all", "time"}},
       {Measured("peak_memory_bytes", "bytes", Kind::kMemory,
                 &Record::peak_memory_bytes),
        {"all"}},
       {Measured("instructions", "instructions", Kind::kInstructions,
                 &Record::instructions),
        {"all"}},
       {Measured("cpu_seconds", "s", Kind::kTime, &Record::cpu_seconds),
        {"seconds.cpu", "cpu"}},
       {Measured("load_seconds", "s", Kind::kTime, &Record::load_seconds),
        {"seconds.load", "load"}},
       {Measured("verify_seconds", "s", Kind::kTime, &Record::verify_seconds),
        {"seconds.verify", "verify"}}});
  for (const std::string& name : FigureNames(runs)) {
    const bool taken = std::ranges::any_of(offers, [&](const Offer& offer) {
      return offer.metric.name == name ||
             std::ranges::count(offer.words, name) != 0;
    });
    offers.push_back(
        {Measured("result." + name, name, Kind::kExact,
                  [name](const Record& run) { return FigureOf(run, name); })});
    if (!taken) offers.back().words.push_back(name);
  }
  for (const std::string& name : ObservedNames(runs)) {
    offers.push_back(
        {Measured(name, name, Kind::kExact,
                  [name](const Record& run) -> std::optional<Number> {
                    return FindReal(ObservedFigures(run), name);
                  })});
  }
  return offers;
}

}  // namespace

std::vector<Metric> Counts() {
  const auto count = [](const char* name, const char* unit,
                        uint64_t Costs::*member) {
    return Measured(name, unit, Kind::kExact,
                    [member](const Record& run) { return run.costs.*member; });
  };
  return {count("rounds", "rounds", &Costs::rounds),
          count("active_rounds", "rounds", &Costs::active_rounds),
          count("messages", "messages", &Costs::messages),
          count("bits", "bits", &Costs::bits),
          count("max_edge_bits", "bits", &Costs::max_edge_bits)};
}

std::vector<std::string> FigureNames(std::span<const Record> runs) {
  std::set<std::string> names;
  for (const Record& run : runs) {
    for (const Figure& figure : run.result) {
      if (figure.is_real || std::holds_alternative<uint64_t>(figure.value))
        names.insert(figure.name);
    }
  }
  return {names.begin(), names.end()};
}

std::vector<std::string> ObservedNames(std::span<const Record> runs) {
  std::set<std::string> names;
  for (const Record& run : runs) {
    for (const Figure& figure : ObservedFigures(run)) names.insert(figure.name);
  }
  return {names.begin(), names.end()};
}

std::vector<Metric> SelectMetrics(std::string_view list,
                                  std::span<const Record> runs) {
  const std::vector<Offer> offers = Offers(runs);
  const bool counted = std::ranges::any_of(
      runs, [](const Record& run) { return run.instructions.has_value(); });
  std::vector<Metric> selected;
  const std::vector<std::string> words = absl::StrSplit(std::string(list), ',');
  for (const std::string& word : words) {
    if (word == "instructions" && !counted)
      FailOption("metrics",
                 ": no record has instructions; sweep counts them with "
                 "--instructions");
    std::vector<std::string> names = {"all", "counts", "time"};
    bool known = false;
    for (const auto& [metric, others] : offers) {
      names.push_back(metric.name);
      if (word != metric.name && std::ranges::count(others, word) == 0)
        continue;
      known = true;
      if ((counted || metric.kind != Kind::kInstructions) &&
          std::ranges::count(selected, metric.name, &Metric::name) == 0)
        selected.push_back(metric);
    }
    if (!known) {
      FailOption("metrics", " has no " + Quoted(word) + "; choose from " +
                                absl::StrJoin(names, ", "));
    }
  }
  return selected;
}

std::string NumberText(Number number) {
  return number == std::floor(number) && std::abs(number) < 0x1p64L
             ? absl::StrFormat("%.0f", number)
             : absl::StrFormat("%.15g", number);
}

}  // namespace lockstep::report
