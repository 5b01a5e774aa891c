#include <algorithm>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_split.h>

#include <lockstep/bench/experiment/inputs.h>
#include <lockstep/bench/experiment/records/names.h>
#include <lockstep/bench/experiment/request/options.h>
#include <lockstep/bench/experiment/sweeps/plan.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/io/text/fields.h>

namespace lockstep::experiment {
namespace {

using Texts = std::vector<std::string>;

constexpr Uses kForSweep = kForGraph | kForRun;
constexpr uint64_t kMostJobs = 1'000'000;

[[noreturn]] void FailTooManyJobs() {
  FailInput(absl::StrCat("a sweep has at most ", kMostJobs, " runs"));
}

Texts AllOf(const Planner::Lists& lists, std::string_view option) {
  Texts values;
  for (const auto& [name, value] : lists) {
    if (name == option) values.push_back(value);
  }
  return values;
}

// "1,4..6" is 1, 4, 5 and 6.
Texts ListOf(const Planner::Lists& lists, std::string_view option) {
  Texts values;
  for (const std::string& list : AllOf(lists, option)) {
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
        FailOption(option, " has a range that does not rise: " + Quoted(item));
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
void Multiply(std::vector<Job>& jobs, std::string_view option,
              const Texts& values) {
  if (values.empty()) return;
  if (jobs.size() * values.size() > kMostJobs) FailTooManyJobs();
  std::vector<Job> product;
  for (const Job& job : jobs) {
    for (const std::string& value : values) {
      product.emplace_back(job).given.push_back({std::string(option), value});
    }
  }
  jobs = std::move(product);
}

// Like parameters, an input and weights go to the algorithms that take them.
bool Takes(const Algorithm& algorithm, const OptionInfo& option) {
  if (HasParameter(algorithm, option.name)) return false;
  if (option.name == "input") return !algorithm.inputs.empty();
  return option.name != "weights" || algorithm.weights != WeightKind::kNone;
}

// Leaves out defaults and the limits, and spells numbers in one way.
std::string KeyOf(const Job& job, const Request& request) {
  const Algorithm& algorithm = *job.algorithm;
  Figures parts =
      Arguments(algorithm.name, algorithm.parameters, request.run.arguments, {})
          .values();
  for (size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].value == DefaultOf(algorithm.parameters[i])) {
      parts[i].value = {};
    }
  }
  parts.push_back({"graph", job.graph});
  for (const OptionInfo* option : OptionsFor(kForSweep)) {
    const std::string text = Plain(FindFigure(job.given, option->name));
    if (!option->keyed || text.empty() || text == option->fallback ||
        !Takes(algorithm, *option)) {
      continue;
    }
    const auto number = ParseWholeNumber(text);
    parts.push_back(
        {std::string(option->name), number ? Value(*number) : Value(text)});
  }
  parts.push_back({"seed", request.run.seed});
  return Printable(algorithm.name + NameParts(parts));
}

}  // namespace

Request Job::request() const {
  Request request = RequestOf(algorithm, given, kForSweep);
  request.source = graph;
  return request;
}

void Planner::Add(const Lists& lists) {
  uint64_t repeats = 1;
  for (const std::string& text : AllOf(lists, "repeats"))
    repeats = Given{"repeats", text}.Number(1, kMostJobs);
  for (const std::string& name : ListOf(lists, "algorithm")) {
    for (Job& job : Product(lists, *Require(FindAlgorithm(name)))) {
      const Request request = job.request();
      const std::string key = KeyOf(job, request);
      for (; job.repeat <= repeats; ++job.repeat) {
        job.key = absl::StrCat(key, "/repeat:", job.repeat);
        Keep(job, GraphKey(request));
      }
    }
  }
  // k = 1 describes every algorithm.
  if (AllOf(lists, "k") == Texts{"1"}) used_.insert("k");
  for (const auto& entry : lists) given_.insert(entry.first);
}

std::vector<Job> Planner::Product(const Lists& lists,
                                  const Algorithm& algorithm) {
  for (const char* own : {"algorithm", "graph", "repeats"})
    Reserve(own, algorithm);
  std::vector<Job> jobs;
  for (const std::string& graph : AllOf(lists, "graph"))
    jobs.push_back({&algorithm, graph});
  const auto multiply = [&](std::string_view name, bool listed) {
    used_.emplace(name);
    Multiply(jobs, name, listed ? ListOf(lists, name) : AllOf(lists, name));
  };
  for (const Parameter& parameter : algorithm.parameters) {
    multiply(NameOf(parameter),
             !std::holds_alternative<NodeParameter>(parameter));
  }
  for (const OptionInfo* option : OptionsFor(kForSweep)) {
    if (Takes(algorithm, *option)) multiply(option->name, option->listed);
  }
  return jobs;
}

void Planner::Keep(Job job, const std::string& graph_key) {
  if (!keys_.insert(job.key).second) return;
  if (keys_.size() > kMostJobs) FailTooManyJobs();
  const auto [place, fresh] = graphs_.emplace(graph_key, by_graph_.size());
  if (fresh) by_graph_.emplace_back();
  by_graph_[place->second].push_back(std::move(job));
}

std::vector<Job> Planner::Finish() && {
  for (const std::string& name : given_) {
    if (used_.contains(name)) continue;
    FailInput(name, "no algorithm of the sweep has the option " + Spell(name));
  }
  std::vector<Job> jobs;
  for (std::vector<Job>& group : by_graph_) {
    std::ranges::stable_sort(group, {}, &Job::repeat);
    std::move(group.begin(), group.end(), std::back_inserter(jobs));
  }
  return jobs;
}

}  // namespace lockstep::experiment
