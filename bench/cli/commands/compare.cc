#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <lockstep/bench/cli/commands/commands.h>
#include <lockstep/bench/cli/options/results_input.h>
#include <lockstep/bench/cli/terminal/console.h>
#include <lockstep/bench/experiment/files/paths.h>
#include <lockstep/bench/experiment/records/display.h>
#include <lockstep/bench/experiment/records/names.h>
#include <lockstep/bench/report/cases.h>
#include <lockstep/bench/report/timing.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::cli {
namespace {

using experiment::Counted;
using experiment::Duration;
using experiment::Grouped;

using report::Case;
using report::Metric;
using report::Number;

// A count of instructions repeats within 0.1%, so this is far above its noise.
constexpr double kInstructionsThreshold = 0.02;

Syntax CompareSyntax(Words /*words*/) {
  return {
      {{"OLD", "", "the records to compare with"},
       {"NEW", "", "the records to judge"},
       {"--metrics", "LIST", "as for export (default: counts,time)"},
       {"--threshold", "PERCENT", "how much a time may rise (default: 10%)"},
       {"--floor", "SECONDS",
        "a rise in time that never fails (default: 0.01)"}},
      "Exits with 1 if a count rose, a run fails that did not, or a time rose\n"
      "by more than the threshold, the floor and the noise. That takes three\n"
      "repeats on each side; any other change of time is a remark. With\n"
      "--metrics instructions, it also fails if those rose by over 2%."};
}

// A number that is not negative, with or without its `unit`.
double Amount(const Invocation& invocation, const std::string& option,
              const std::string& fallback, char unit, const char* kind) {
  const std::string typed = invocation.Find(option).value_or(fallback);
  double amount = 0;
  if (!absl::SimpleAtod(typed.substr(0, typed.size() - typed.ends_with(unit)),
                        &amount) ||
      !(amount >= 0)) {
    FailInput(absl::StrCat(option, " must be ", kind, " such as ", fallback,
                           ", not ", Quoted(typed)));
  }
  return amount;
}

std::string InUnits(const Metric& metric, Number number) {
  if (metric.kind == Metric::Kind::kTime)
    return Duration(static_cast<double>(number));
  if (metric.kind == Metric::Kind::kMemory)
    return FormatBytes(static_cast<uint64_t>(number));
  const bool whole =
      metric.kind == Metric::Kind::kInstructions ||
      (number >= 0 && number < 0x1p64L && number == std::floor(number));
  return whole ? Grouped(static_cast<uint64_t>(number))
               : report::NumberText(number);
}

std::optional<std::string> DoubtInstructions(const report::Record& old,
                                             const report::Record& now) {
  if (old.context.compiler != now.context.compiler)
    return "with another compiler";
  if (old.instruction_set != now.instruction_set)
    return "with another instruction set";
  return std::nullopt;
}

class Judge {
 public:
  Judge(std::vector<Metric> metrics, report::Tolerance tolerance)
      : metrics_(std::move(metrics)), tolerance_(tolerance) {}

  // `old` is null if the case is new.
  void Compare(const Case* old, const Case& now) {
    rows_.clear();
    const auto changed = old != nullptr
                             ? ChangedInput(old->newest(), now.newest())
                             : std::nullopt;
    if (changed) {
      ++changed_inputs_;
      text_ += Printable(now.name) + "\n  not compared: the " + *changed +
               " differs\n";
      old = nullptr;
      if (now.failure() == nullptr) return;
    }
    if (old != nullptr) ++compared_;
    const bool failed_before = old != nullptr && old->failure() != nullptr;
    if (now.failure() != nullptr) {
      if (!failed_before) ++regressions_;
      rows_.push_back({failed_before ? "still fails:" : "WORSE: fails:",
                       now.failure()->error});
    } else if (old == nullptr || failed_before) {
      rows_.push_back({failed_before ? "no longer fails" : "only in NEW"});
    } else {
      for (const Metric& metric : metrics_) CompareMetric(metric, *old, now);
    }
    if (rows_.empty()) return;
    if (!changed) text_ += Printable(now.name) + '\n';
    text_ += experiment::Table(rows_, {.indent = 2});
  }

  const std::string& text() const { return text_; }
  uint64_t regressions() const { return regressions_; }

  // Throws an input Failure if nothing could be compared.
  std::string Totals() const {
    if (compared_ == 0) {
      FailInput(absl::StrCat(
          "OLD and NEW have no run in common",
          changed_inputs_ > 0 ? ": the graph or the subset differs" : ""));
    }
    if (judged_.empty() && regressions_ == 0 && remarks_ > 0)
      FailInput(
          "OLD lacks the --metrics that NEW has; instructions are only counted "
          "by sweep --instructions");
    std::string line =
        absl::StrCat(Counted(compared_, "run"),
                     " compared: ", Counted(regressions_, "regression"), ", ",
                     Counted(improvements_, "improvement"));
    if (remarks_ > 0) line += ", " + Counted(remarks_, "remark");
    if (changed_inputs_ > 0) {
      line += "; " + Grouped(changed_inputs_) + " not compared";
    }
    return line + '\n';
  }

 private:
  void CompareMetric(const Metric& metric, const Case& old, const Case& now) {
    const report::Spread before = old.Measure(metric.of);
    const report::Spread after = now.Measure(metric.of);
    if (before.repeats == 0 || after.repeats == 0) {
      if (before.repeats + after.repeats == 0) return;
      ++remarks_;
      rows_.push_back({"remark", metric.name,
                       before.repeats == 0 ? "only in NEW" : "only in OLD"});
      return;
    }
    judged_.insert(metric.name);
    const Number rise = after.median - before.median;
    std::string change =
        before.median > 0
            ? absl::StrFormat("%+.1f%%", 100 * rise / before.median)
            : "";
    const auto within = [&](double share) {
      return std::abs(rise) <= share * before.median;
    };
    std::optional<std::string> doubt;
    if (metric.kind == Metric::Kind::kExact) {
      if (rise == 0) return;
      change = (rise > 0 ? "+" : "-") + InUnits(metric, std::abs(rise));
    } else if (metric.kind == Metric::Kind::kInstructions) {
      if (within(kInstructionsThreshold)) return;
      doubt = DoubtInstructions(old.newest(), now.newest());
    } else if (old.name != now.name || within(tolerance_.threshold) ||
               (metric.kind == Metric::Kind::kMemory &&
                std::abs(rise) <= std::max(before.most - before.least,
                                           after.most - after.least))) {
      return;
    } else if (metric.kind == Metric::Kind::kTime) {
      doubt = rise > 0 ? DoubtSlowdown(old, now, metric, tolerance_)
                       : DoubtSlowdown(now, old, metric, tolerance_);
    }
    ++(doubt ? remarks_ : rise > 0 ? regressions_ : improvements_);
    rows_.push_back({doubt      ? "remark"
                     : rise > 0 ? "WORSE"
                                : "better",
                     metric.name, InUnits(metric, before.median), "->",
                     InUnits(metric, after.median), change});
    if (doubt) rows_.back().push_back("(" + *doubt + ")");
  }

  std::vector<Metric> metrics_;
  std::set<std::string>
      judged_;  // The metrics that both sides of some run had.
  report::Tolerance tolerance_;
  experiment::Rows rows_;
  std::string text_;
  uint64_t compared_ = 0;
  uint64_t changed_inputs_ = 0;
  uint64_t remarks_ = 0;
  uint64_t regressions_ = 0;
  uint64_t improvements_ = 0;
};

Exit Compare(const Invocation& invocation) {
  const report::Tolerance tolerance = {
      Amount(invocation, "--threshold", "10%", '%', "a percentage") / 100,
      Amount(invocation, "--floor", "0.01", 's', "a number of seconds")};
  CheckPaths(invocation.Paths({"OLD", "NEW"}), {});
  const auto old_runs = ReadRuns(invocation, "OLD");
  const auto new_runs = ReadRuns(invocation, "NEW");
  Judge judge(
      report::SelectMetrics(
          invocation.Find("--metrics").value_or("counts,time"), new_runs),
      tolerance);
  const auto old_cases = CasesOf(old_runs);

  // No count depends on the threads, so a case with others will do for those.
  const auto loose_name = [](const Case& entry) {
    return RunName(*entry.runs.front(), /*with_threads=*/false);
  };
  std::map<std::string, const Case*> by_name;
  for (const Case& old : old_cases) {
    by_name[old.name] = &old;
    by_name.emplace(loose_name(old), &old);
  }
  std::set<std::string> present;
  for (const Case& now : CasesOf(new_runs)) {
    auto old = by_name.find(now.name);
    if (old == by_name.end()) old = by_name.find(loose_name(now));
    judge.Compare(old != by_name.end() ? old->second : nullptr, now);
    present.insert(loose_name(now));
  }

  std::string text = judge.text();
  for (const Case& old : old_cases) {
    if (present.contains(loose_name(old))) continue;
    text += Printable(old.name) + "\n  only in OLD\n";
  }
  Print(text + judge.Totals());
  return judge.regressions() == 0 ? Exit::kSuccess : Exit::kWrong;
}

}  // namespace

const Command kCompareCommand = {
    "compare", "show what changed between two files of results", CompareSyntax,
    Compare};

}  // namespace lockstep::cli
