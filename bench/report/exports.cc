#include <algorithm>
#include <cmath>
#include <set>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <nlohmann/json.hpp>

#include <lockstep/bench/experiment/files/csv.h>
#include <lockstep/bench/experiment/records/names.h>
#include <lockstep/bench/experiment/records/observed.h>
#include <lockstep/bench/experiment/request/given.h>
#include <lockstep/bench/report/exports.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::report {
namespace {

using experiment::CsvCell;
using experiment::Plain;
using nlohmann::json;

constexpr std::array kSettingColumns = {"bandwidth", "ids", "known_n",
                                        "known_degree", "subset"};

std::string Row(std::vector<std::string> cells) {
  for (std::string& cell : cells) cell = CsvCell(cell);
  return absl::StrJoin(cells, ",") + '\n';
}

template <class T>
std::string PlainOrEmpty(const std::optional<T>& value) {
  return value ? Plain(*value) : "";
}

json NumberJson(const Metric& metric, Number number) {
  const bool whole = metric.kind != Metric::Kind::kTime &&
                     metric.kind != Metric::Kind::kMemory && number >= 0 &&
                     number < 0x1p64L && number == std::floor(number);
  return whole ? json(static_cast<uint64_t>(number))
               : json(static_cast<double>(number));
}

bool HasRange(const Metric& metric, const Spread& spread) {
  return metric.kind != Metric::Kind::kExact && spread.repeats > 1;
}

}  // namespace

std::string GithubActionJson(std::span<const Case> cases, Metrics metrics) {
  json entries = json::array();
  for (const Case& entry : cases) {
    for (const Metric& metric : metrics) {
      const Spread spread = entry.Measure(metric.of);
      if (spread.repeats == 0) continue;
      json& item = entries.emplace_back();
      item["name"] = entry.name + " " + metric.name;
      item["unit"] = metric.unit;
      item["value"] = NumberJson(metric, spread.median);
      if (HasRange(metric, spread))
        item["range"] =
            absl::StrFormat("± %g", (spread.most - spread.least) / 2);
      if (metric.kind == Metric::Kind::kInstructions)
        item["extra"] = entry.newest().context.compiler + ", " +
                        entry.newest().instruction_set;
    }
  }
  return entries.dump(1) + '\n';
}

std::string BencherJson(std::span<const Case> cases, Metrics metrics) {
  json benchmarks = json::object();
  for (const Case& entry : cases) {
    for (const Metric& metric : metrics) {
      const Spread spread = entry.Measure(metric.of);
      if (spread.repeats == 0) continue;
      json& item = benchmarks[entry.name][metric.name];
      item["value"] = NumberJson(metric, spread.median);
      if (!HasRange(metric, spread)) continue;
      item["lower_value"] = NumberJson(metric, spread.least);
      item["upper_value"] = NumberJson(metric, spread.most);
    }
  }
  return benchmarks.dump(1) + '\n';
}

std::string Csv(std::span<const Record> runs, Metrics metrics) {
  std::vector<std::string> header = {"name",  "algorithm", "graph",  "nodes",
                                     "edges", "seed",      "threads"};
  header.insert(header.end(), kSettingColumns.begin(), kSettingColumns.end());
  for (const Metric& metric : metrics) header.push_back(metric.name);
  header.insert(header.end(),
                {"size", "verified", "error", "rounds_bound",
                 "graph_fingerprint", "subset_fingerprint", "commit", "date"});
  const bool edge_load = std::ranges::any_of(runs, [](const Record& run) {
    return run.heaviest_edge_bits.has_value();
  });
  if (edge_load) header.emplace_back("heaviest_edge_bits");
  std::vector<std::string> chances;
  for (const char* fault : {"loss", "crash", "noise"}) {
    if (std::ranges::any_of(runs, [&](const Record& run) {
          return FindFigure(run.options, fault) != Value();
        }))
      chances.emplace_back(fault);
  }
  header.insert(header.end(), chances.begin(), chances.end());
  std::vector<std::string> observed = ObservedNames(runs);
  std::erase_if(observed, [&](const std::string& name) {
    return std::ranges::count(header, name) != 0;
  });
  header.insert(header.end(), observed.begin(), observed.end());

  std::set<std::string> parameters;
  for (const Record& run : runs) {
    for (const Figure& figure : run.parameters) parameters.insert(figure.name);
  }
  for (const std::string& name : parameters) {
    const bool taken = std::count(header.begin(), header.end(), name) != 0;
    header.push_back(taken ? "parameter_" + name : name);
  }

  std::set<std::string> figures;
  for (const Record& run : runs) {
    for (const Figure& figure : run.result) {
      if (figure.name != "size" &&
          std::ranges::count(header, "result." + figure.name) == 0)
        figures.insert(figure.name);
    }
  }
  for (const std::string& name : figures) header.push_back("result." + name);

  std::string text = Row(header);
  for (const Record& run : runs) {
    std::vector<std::string> cells = {RunName(run),
                                      run.algorithm,
                                      run.source(),
                                      PlainOrEmpty(run.GraphCount("nodes")),
                                      PlainOrEmpty(run.GraphCount("edges")),
                                      Plain(run.seed),
                                      Plain(run.threads)};
    for (const char* name : kSettingColumns) {
      cells.push_back(Plain(FindFigure(Setting(run), name)));
    }
    for (const Metric& metric : metrics) {
      const auto number = metric.of(run);
      cells.push_back(number ? NumberText(*number) : "");
    }
    cells.insert(cells.end(), {Plain(FindFigure(run.result, "size")),
                               PlainOrEmpty(run.verified), run.error,
                               PlainOrEmpty(run.rounds_bound),
                               Plain(FindFigure(run.fingerprints, "graph")),
                               Plain(FindFigure(run.fingerprints, "subset")),
                               run.context.commit, run.context.date});
    if (edge_load) cells.push_back(PlainOrEmpty(run.heaviest_edge_bits));
    for (const std::string& name : chances)
      cells.push_back(RealText(FindReal(run.options, name).value_or(0)));
    const Figures seen = ObservedFigures(run);
    for (const std::string& name : observed)
      cells.push_back(Plain(FindFigure(seen, name)));
    for (const std::string& name : parameters) {
      cells.push_back(Plain(FindFigure(run.parameters, name)));
    }
    for (const std::string& name : figures)
      cells.push_back(Plain(FindFigure(run.result, name)));
    text += Row(std::move(cells));
  }
  return text;
}

}  // namespace lockstep::report
