#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/paths.h>
#include <lockstep/bench/cli/options/results_input.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/cli/terminal/display.h>
#include <lockstep/bench/report/cases.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::cli {
namespace {

using report::Case;
using report::Metric;

Syntax CompareSyntax(Words /*words*/) {
  return {
      {{"OLD", "", "the records to compare with"},
       {"NEW", "", "the records to judge"},
       {"--metrics", "LIST", "as for export (default: counts,time)"},
       {"--threshold", "PERCENT", "how much a time may rise (default: 10%)"}},
      "Exits with 1 if a count rose, a run now fails, or a time rose by\n"
      "more than both the threshold and the range of its repeats."};
}

double Threshold(const Invocation& invocation) {
  const std::string typed = invocation.Find("--threshold").value_or("10");
  double percent = 0;
  if (!absl::SimpleAtod(typed.substr(0, typed.size() - typed.ends_with('%')),
                        &percent) ||
      !(percent >= 0)) {
    FailInput("--threshold must be a percentage such as 10%, not " +
              Quoted(typed));
  }
  return percent / 100;
}

class Judge {
 public:
  Judge(std::vector<const Metric*> metrics, double threshold)
      : metrics_(std::move(metrics)), threshold_(threshold) {}

  // `old` is null if the case is new.
  void Compare(const Case* old, const Case& now) {
    rows_.clear();
    const bool failed_before = old != nullptr && old->failure() != nullptr;
    if (now.failure() != nullptr) {
      if (!failed_before) ++regressions_;
      rows_.push_back({failed_before ? "still fails:" : "WORSE: fails:",
                       now.failure()->error});
    } else if (old == nullptr || failed_before) {
      rows_.push_back({failed_before ? "no longer fails" : "only in NEW"});
    } else {
      for (const Metric* metric : metrics_) {
        if (metric->count != nullptr) {
          CompareCount(*metric, old->Count(*metric), now.Count(*metric));
        } else if (old->name == now.name) {
          CompareMeasure(*metric, old->Measure(*metric), now.Measure(*metric));
        }
      }
    }
    if (rows_.empty()) return;
    text_ += Printable(now.name) + '\n' + Table(rows_, {.indent = 2});
  }

  const std::string& text() const { return text_; }
  uint64_t regressions() const { return regressions_; }
  uint64_t improvements() const { return improvements_; }

 private:
  void CompareCount(const Metric& metric, uint64_t old, uint64_t now) {
    if (old == now) return;
    const bool rose = now > old;
    Note(metric, rose, Grouped(old), Grouped(now),
         rose ? "+" + Grouped(now - old) : "-" + Grouped(old - now));
  }

  void CompareMeasure(const Metric& metric, report::Spread old,
                      report::Spread now) {
    const double rise = now.median - old.median;
    const double noise = std::max(old.most - old.least, now.most - now.least);
    if (std::abs(rise) <= std::max(noise, threshold_ * old.median)) return;
    const auto show = [&](double value) {
      return metric.unit == "s" ? Duration(value)
                                : FormatBytes(static_cast<uint64_t>(value));
    };
    Note(metric, rise > 0, show(old.median), show(now.median),
         old.median > 0 ? absl::StrFormat("%+.1f%%", 100 * rise / old.median)
                        : "");
  }

  void Note(const Metric& metric, bool rose, const std::string& old,
            const std::string& now, const std::string& change) {
    ++(rose ? regressions_ : improvements_);
    rows_.push_back({rose ? "WORSE" : "better", std::string(metric.name), old,
                     "->", now, change});
  }

  std::vector<const Metric*> metrics_;
  double threshold_;
  Rows rows_;
  std::string text_;
  uint64_t regressions_ = 0;
  uint64_t improvements_ = 0;
};

Exit Compare(const Invocation& invocation) {
  Judge judge(report::SelectMetrics(
                  invocation.Find("--metrics").value_or("counts,time")),
              Threshold(invocation));
  CheckPaths(invocation, {"OLD", "NEW"}, {});
  const auto old_runs = ReadRuns(invocation, "OLD");
  const auto new_runs = ReadRuns(invocation, "NEW");
  const auto old_cases = report::Cases(old_runs);

  // No count depends on the threads, so a case with others will do for those.
  const auto loose_name = [](const Case& entry) {
    return NameOf(*entry.runs.front(), /*with_threads=*/false);
  };
  std::map<std::string, const Case*> by_name;
  for (const Case& old : old_cases) {
    by_name[old.name] = &old;
    by_name.emplace(loose_name(old), &old);
  }
  std::set<std::string> present;
  uint64_t compared = 0;
  for (const Case& now : report::Cases(new_runs)) {
    auto old = by_name.find(now.name);
    if (old == by_name.end()) old = by_name.find(loose_name(now));
    judge.Compare(old != by_name.end() ? old->second : nullptr, now);
    if (old != by_name.end()) ++compared;
    present.insert(loose_name(now));
  }
  if (compared == 0) FailInput("OLD and NEW have no run in common");

  std::string text = judge.text();
  for (const Case& old : old_cases) {
    if (present.contains(loose_name(old))) continue;
    text += Printable(old.name) + "\n  only in OLD\n";
  }
  Print(absl::StrCat(text, Counted(compared, "run"),
                     " compared: ", Counted(judge.regressions(), "regression"),
                     ", ", Counted(judge.improvements(), "improvement"), "\n"));
  return judge.regressions() == 0 ? Exit::kSuccess : Exit::kWrong;
}

}  // namespace

const Command kCompareCommand = {
    "compare", "show what changed between two files of results", CompareSyntax,
    Compare};

}  // namespace lockstep::cli
