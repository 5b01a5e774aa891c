#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include <lockstep/bench/suite/flags.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::suite {
namespace {

void AddThreads(const std::string& list, std::vector<size_t>& threads) {
  const std::vector<std::string> items = absl::StrSplit(list, ',');
  for (const std::string& item : items) {
    const uint64_t count = ParseWholeNumber(item).value_or(0);
    if (count == 0 || count > kMaxThreads) {
      FailInput(absl::StrCat("--threads must list numbers from 1 to ",
                             kMaxThreads, ", not ", Quoted(item)));
    }
    threads.push_back(count);
  }
}

}  // namespace

const char* const kFlagsHelp =
    "Times every algorithm over graphs, k and threads, and verifies it.\n\n"
    "  --quick          small graphs and short runs: about a minute\n"
    "  --graph GRAPH    this file or generator instead; may be repeated\n"
    "  --threads LIST   such as 1,4,16 (default: one, and every core)\n"
    "  --ratios         only the comparisons with peers and references\n"
    "  --chosen         only the main comparisons, at a million nodes\n\n"
    "Google Benchmark's flags:\n";

std::string LeastTimeFlag(std::string time) {
  if (time.ends_with('s')) time.pop_back();
  if (LOCKSTEP_TIME_HAS_UNIT && !time.ends_with('x')) time += 's';
  return "--benchmark_min_time=" + time;
}

Flags ReadFlags(const std::vector<std::string>& words) {
  Flags flags;
  for (size_t i = 0; i < words.size(); ++i) {
    const size_t equals = words[i].find('=');
    const std::string name = words[i].substr(0, equals);
    const auto value = [&] {
      if (equals != std::string::npos) return words[i].substr(equals + 1);
      if (++i == words.size()) FailInput(name + " needs a value");
      return words[i];
    };
    if (name == "--graph") {
      flags.graphs.push_back(value());
    } else if (name == "--threads") {
      AddThreads(value(), flags.threads);
    } else if (words[i] == "--quick") {
      flags.quick = true;
    } else if (words[i] == "--ratios") {
      flags.ratios = true;
    } else if (words[i] == "--chosen") {
      flags.ratios = flags.chosen = true;
    } else if (name == "--benchmark_min_time") {
      flags.rest.push_back(LeastTimeFlag(value()));
    } else {
      flags.rest.push_back(words[i]);
    }
  }
  if (flags.ratios &&
      (flags.quick || !flags.graphs.empty() || !flags.threads.empty())) {
    FailInput("--ratios and --chosen have their own graphs and threads");
  }
  return flags;
}

}  // namespace lockstep::suite
