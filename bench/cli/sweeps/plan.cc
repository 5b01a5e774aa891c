#include <algorithm>
#include <map>
#include <set>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include <lockstep/bench/cli/options/graph_input.h>
#include <lockstep/bench/cli/options/parameters.h>
#include <lockstep/bench/cli/options/run_options.h>
#include <lockstep/bench/cli/sweeps/definition.h>
#include <lockstep/bench/cli/sweeps/plan.h>
#include <lockstep/bench/report/cases.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::cli {
namespace {

using Texts = Invocation::Texts;

constexpr uint64_t kMostJobs = 1'000'000;

[[noreturn]] void FailTooManyJobs() {
  FailInput(absl::StrCat("a sweep has at most ", kMostJobs, " runs"));
}

// "1,4..6" is 1, 4, 5 and 6.
std::vector<std::string> ListOf(const Invocation& lists,
                                const std::string& option) {
  std::vector<std::string> values;
  for (const std::string& list : lists.All(option)) {
    for (const absl::string_view part : absl::StrSplit(list, ',')) {
      const std::string_view item = TrimBlanks({part.data(), part.size()});
      const size_t dots = item.find("..");
      const auto first = ParseWholeNumber(item.substr(0, dots));
      if (dots == std::string_view::npos || !first) {
        values.emplace_back(item);
        continue;
      }
      const auto last = ParseWholeNumber(item.substr(dots + 2));
      if (!last || *last < *first) {
        FailInput(option + " has a range that does not rise: " + Quoted(item));
      }
      if (*last - *first >= kMostJobs) FailTooManyJobs();
      for (uint64_t i = 0; i <= *last - *first; ++i) {
        values.push_back(std::to_string(*first + i));
      }
    }
  }
  return values;
}

// Each of `jobs` once for each of `values`, if there are any.
void Multiply(std::vector<Texts>& jobs, const std::string& option,
              const std::vector<std::string>& values) {
  if (values.empty()) return;
  if (jobs.size() * values.size() > kMostJobs) FailTooManyJobs();
  std::vector<Texts> product;
  for (const Texts& job : jobs) {
    for (const std::string& value : values) {
      product.emplace_back(job).emplace(option, value);
    }
  }
  jobs = std::move(product);
}

// Those that say how a file is read, such as --format.
std::vector<std::string> ReadingOptions() {
  std::vector<std::string> names;
  for (const Option& option : WithGraphOptions({}))
    names.push_back(option.name);
  std::erase(names, "--threads");
  std::erase(names, "--max-memory");
  return names;
}

// Leaves out defaults and the limits, and spells numbers in one way.
std::string KeyOf(const Invocation& job, const Algorithm& algorithm) {
  static const Syntax kOwn = PlanSyntax();
  const RunOptions options = ReadRunOptions(job, algorithm, kOwn);
  const Invocation own = WithoutParameters(job, algorithm);
  const GraphInput input(own);
  Figures parts =
      Arguments(algorithm.name, algorithm.parameters, options.arguments, {})
          .values();
  for (size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].value == DefaultOf(algorithm.parameters[i])) {
      parts[i].value = {};
    }
  }
  parts.push_back({"graph", input.source()});
  static const std::vector<std::string> kKeyed = [] {
    std::vector<std::string> names = ReadingOptions();
    names.insert(names.end(), {"--subset", "--bandwidth", "--ids", "--known-n",
                               "--known-degree", "--no-verify", "--threads",
                               "--input", "--weights"});
    return names;
  }();
  for (const std::string& option : kKeyed) {
    const auto text = own.Find(option);
    if (!text || (option == "--ids" && text == "input")) continue;
    const auto number = ParseWholeNumber(*text);
    parts.push_back({option.substr(2), number ? Value(*number) : Value(*text)});
  }
  parts.push_back({"edge-load", options.edge_load});
  parts.push_back({"seed", options.seed});
  return Printable(algorithm.name + report::NameParts(parts));
}

// The product of the lists, for one algorithm. Adds the parameters that it
// takes to `used`.
std::vector<Texts> Product(const Invocation& lists, const Algorithm& algorithm,
                           std::set<std::string>& used) {
  std::vector<Texts> jobs(1);
  Multiply(jobs, "GRAPH", lists.All("--graph"));
  for (const Parameter& parameter : algorithm.parameters) {
    const std::string option = OptionName(NameOf(parameter));
    used.insert(option);
    Multiply(jobs, option,
             std::holds_alternative<NodeParameter>(parameter)
                 ? lists.All(option)
                 : ListOf(lists, option));
  }
  for (const std::string& option : ReadingOptions()) {
    Multiply(jobs, option, WithoutParameters(lists, algorithm).All(option));
  }
  // Like parameters, these two go to the algorithms that take them.
  for (const auto& [option, taken] :
       {std::pair("--input", !algorithm.inputs.empty()),
        std::pair("--weights", algorithm.weights != WeightKind::kNone)}) {
    if (!taken) continue;
    used.insert(option);
    Multiply(jobs, option, WithoutParameters(lists, algorithm).All(option));
  }
  for (const char* option :
       {"--subset", "--no-verify", "--max-rounds", "--max-memory"}) {
    Multiply(jobs, option, lists.All(option));
  }
  Multiply(jobs, "--edge-load",
           ListOf(WithoutParameters(lists, algorithm), "--edge-load"));
  for (const char* option : {"--bandwidth", "--ids", "--known-n",
                             "--known-degree", "--threads", "--seed"}) {
    Multiply(jobs, option, ListOf(lists, option));
  }
  return jobs;
}

class Planner {
 public:
  void Add(const Invocation& lists) {
    for (const char* option : {"--algorithm", "--graph"}) {
      if (lists.Find(option)) continue;
      FailInput(absl::StrCat(option,
                             " is required; see 'lockstep sweep "
                             "--help'"));
    }
    const uint64_t repeats =
        lists.Number("--repeats", 1, kMostJobs).value_or(1);
    for (const std::string& name : ListOf(lists, "--algorithm")) {
      const Algorithm& algorithm = *Require(FindAlgorithm(name));
      for (Texts& texts : Product(lists, algorithm, used_)) {
        texts.emplace("ALGORITHM", name);
        const Invocation job(std::move(texts));
        const std::string key = KeyOf(job, algorithm);
        for (uint64_t repeat = 1; repeat <= repeats; ++repeat) {
          Keep({job, absl::StrCat(key, "/repeat:", repeat), repeat});
        }
      }
    }
    // -k 1 describes every algorithm.
    if (lists.Text("-k") == "1") used_.insert("-k");
    for (const auto& entry : lists.texts()) given_.insert(entry.first);
  }

  std::vector<Job> Finish() && {
    Syntax parameters;
    AddAllParameterOptions(parameters);
    const Syntax own = PlanSyntax();
    for (const Option& option : parameters.options) {
      if (given_.contains(option.name) && !used_.contains(option.name) &&
          !own.Has(option.name)) {
        FailInput("no algorithm of the sweep has the option " + option.name);
      }
    }
    for (const std::string option : {"--input", "--weights"}) {
      if (given_.contains(option) && !used_.contains(option)) {
        FailInput("no algorithm of the sweep has the option " + option);
      }
    }
    std::vector<Job> jobs;
    for (std::vector<Job>& group : by_graph_) {
      std::ranges::stable_sort(group, {}, &Job::repeat);
      std::move(group.begin(), group.end(), std::back_inserter(jobs));
    }
    return jobs;
  }

 private:
  void Keep(Job job) {
    if (!keys_.insert(job.key).second) return;
    if (keys_.size() > kMostJobs) FailTooManyJobs();
    const auto [place, fresh] =
        graphs_.emplace(job.input().key(), by_graph_.size());
    if (fresh) by_graph_.emplace_back();
    by_graph_[place->second].push_back(std::move(job));
  }

  std::set<std::string> given_;
  std::set<std::string> used_;
  std::set<std::string> keys_;
  std::map<std::string, size_t> graphs_;
  std::vector<std::vector<Job>> by_graph_;
};

}  // namespace

const Algorithm& Job::algorithm() const {
  return *Require(FindAlgorithm(invocation.Text("ALGORITHM")));
}

GraphInput Job::input() const { return GraphInput(own(), algorithm().weights); }

Invocation Job::own() const {
  return WithoutParameters(invocation, algorithm());
}

Syntax PlanSyntax() {
  return {WithGraphOptions(WithRunOptions({
      {.name = "--algorithm",
       .value = "LIST",
       .help = "names from 'lockstep list'",
       .alias = "--algorithms",
       .repeatable = true},
      {.name = "--graph",
       .value = "GRAPH",
       .help = "a file or a generator; give the option once for each",
       .alias = "--graphs",
       .repeatable = true},
      {"--repeats", "R", "do each run R times, to see the noise in its time"},
  }))};
}

std::vector<Job> PlanSweep(const Invocation& invocation) {
  Planner planner;
  if (const auto path = invocation.Find("--file")) {
    Syntax syntax = PlanSyntax();
    AddAllParameterOptions(syntax);
    for (const Paragraph& paragraph : ReadDefinition(*path, syntax)) {
      try {
        planner.Add(
            Invocation(WithDefaults(invocation.texts(), paragraph.texts)));
      } catch (const Failure& failure) {
        FailInput("from " + paragraph.place + ": " + failure.what());
      }
    }
  } else {
    planner.Add(invocation);
  }
  return std::move(planner).Finish();
}

}  // namespace lockstep::cli
