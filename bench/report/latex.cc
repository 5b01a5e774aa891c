#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_replace.h>

#include <lockstep/bench/experiment/records/names.h>
#include <lockstep/bench/experiment/request/given.h>
#include <lockstep/bench/report/exports.h>
#include <lockstep/bench/report/graph_names.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::report {
namespace {

// The braces keep a row that starts with [ or * from the \\ before it.
std::string LatexText(const std::string& text) {
  return "{" +
         absl::StrReplaceAll(Printable(text), {{"\\", "\\textbackslash{}"},
                                               {"{", "\\{"},
                                               {"}", "\\}"},
                                               {"$", "\\$"},
                                               {"&", "\\&"},
                                               {"#", "\\#"},
                                               {"%", "\\%"},
                                               {"_", "\\_"},
                                               {"^", "\\textasciicircum{}"},
                                               {"~", "\\textasciitilde{}"},
                                               {"<", "\\textless{}"},
                                               {">", "\\textgreater{}"},
                                               {"|", "\\textbar{}"},
                                               {"--", "-{}-"}}) +
         "}";
}

// With thin spaces between the thousands.
std::string LatexNumber(Number number, int decimals) {
  std::string text = absl::StrFormat("%.*f", decimals, number);
  const size_t first = number < 0 ? 1 : 0;
  for (size_t end = std::min(text.find('.'), text.size()); end > first + 3;
       end -= 3)
    text.insert(end - 3, "\\,");
  return text;
}

// How many decimals show that many digits of the number.
int DecimalsFor(Number number, int digits) {
  if (number == 0) return 0;
  return std::max(
      0,
      digits - 1 - static_cast<int>(std::floor(std::log10(std::abs(number)))));
}

// The 97.5% quantile of Student's t distribution. Beyond the table, a series is
// right to three digits.
Number StudentQuantile(size_t freedom) {
  constexpr std::array kFirst = {12.706, 4.303, 3.182, 2.776, 2.571,
                                 2.447,  2.365, 2.306, 2.262, 2.228};
  if (freedom <= kFirst.size()) return kFirst[freedom - 1];
  const auto f = static_cast<Number>(freedom);
  return 1.96 + 2.372 / f + 2.823 / (f * f);
}

std::string MeanCell(const std::vector<Number>& values) {
  if (values.empty()) return "--";
  const auto [least, most] = std::ranges::minmax(values);
  if (least == most)
    return "$" +
           LatexNumber(least,
                       least == std::floor(least) ? 0 : DecimalsFor(least, 3)) +
           "$";
  const auto count = static_cast<Number>(values.size());
  Number mean = 0;
  for (const Number value : values) mean += value / count;
  Number squares = 0;
  for (const Number value : values) squares += (value - mean) * (value - mean);
  const Number margin = StudentQuantile(values.size() - 1) *
                        std::sqrt(squares / (count - 1) / count);
  const int decimals = DecimalsFor(margin, 2);
  return "$" + LatexNumber(mean, decimals) + " \\pm " +
         LatexNumber(margin, decimals) + "$";
}

struct LatexRow {
  std::string algorithm;
  std::string graph;
  std::vector<const Case*> seeds;
};

std::vector<LatexRow> RowsOf(std::span<const Case> cases) {
  const bool threads_vary = std::ranges::any_of(cases, [&](const Case& entry) {
    return entry.newest().threads != cases[0].newest().threads;
  });
  // A generator with seed=run makes each of its graphs for one seed alone.
  std::map<std::string, std::set<uint64_t>> seeds;
  for (const Case& entry : cases)
    seeds[entry.newest().source()].insert(entry.newest().seed);
  GraphNames graphs;
  const auto graph_of = [&](const Record& run) {
    const std::string source = run.source();
    std::string name = graphs.Of(run);
    if (name.starts_with(source)) return name;
    const bool drawn =
        seeds[source].size() == 1 &&
        (source + ',').find(absl::StrCat("seed=", run.seed, ",")) !=
            std::string::npos;
    return drawn ? name + ",seed=run" : source;
  };
  std::vector<LatexRow> rows;
  std::map<std::pair<std::string, std::string>, size_t> places;
  for (const Case& entry : cases) {
    const Record& run = entry.newest();
    Figures settings = run.parameters;
    std::ranges::copy(Setting(run), std::back_inserter(settings));
    if (threads_vary) settings.push_back({"threads", run.threads});
    std::string algorithm = run.algorithm;
    for (const auto& [name, value] : settings) {
      if (value != Value() && value != Value(false))
        absl::StrAppend(&algorithm, ", ", name, "=", experiment::Plain(value));
    }
    const auto [place, fresh] =
        places.emplace(std::pair(algorithm, graph_of(run)), rows.size());
    if (fresh) rows.push_back({algorithm, place->first.second});
    rows[place->second].seeds.push_back(&entry);
  }
  return rows;
}

}  // namespace

std::string Latex(std::span<const Case> cases, Metrics metrics) {
  std::string text =
      "% Each number is the mean over the seeds, with its 95% confidence "
      "interval.\n"
      "\\begin{tabular}{llr" +
      std::string(metrics.size(), 'r') +
      "}\n\\hline\nalgorithm & graph & seeds";
  for (const Metric& metric : metrics)
    text += " & " + LatexText(absl::StrReplaceAll(
                        metric.name, {{"result.", ""}, {"_", " "}}));
  text += " \\\\\n\\hline\n";
  for (const LatexRow& row : RowsOf(cases)) {
    absl::StrAppend(&text, LatexText(row.algorithm), " & ",
                    LatexText(row.graph), " & ", row.seeds.size());
    for (const Metric& metric : metrics) {
      std::vector<Number> values;
      for (const Case* seed : row.seeds) {
        const Spread spread = seed->Measure(metric.of);
        if (spread.repeats != 0) values.push_back(spread.median);
      }
      text += " & " + MeanCell(values);
    }
    text += " \\\\\n";
  }
  return text + "\\hline\n\\end{tabular}\n";
}

}  // namespace lockstep::report
