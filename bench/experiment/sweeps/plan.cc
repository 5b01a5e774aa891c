#include <algorithm>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/experiment/inputs.h>
#include <lockstep/bench/experiment/records/names.h>
#include <lockstep/bench/experiment/request/options.h>
#include <lockstep/bench/experiment/sweeps/lists.h>
#include <lockstep/bench/experiment/sweeps/plan.h>
#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/text.h>

namespace lockstep::experiment {
namespace {

using Texts = std::vector<std::string>;

Texts AllOf(const Planner::Lists& lists, std::string_view option) {
  Texts values;
  for (const auto& [name, value] : lists) {
    if (name == option) values.push_back(value);
  }
  return values;
}

Texts ListOf(const Planner::Lists& lists, std::string_view option) {
  Texts values;
  for (const std::string& list : AllOf(lists, option))
    std::ranges::move(ExpandList(option, list), std::back_inserter(values));
  return values;
}

// Each of `jobs` once for each of `values`, if there are any.
void Multiply(std::vector<Job>& jobs, std::string_view option,
              const Texts& values) {
  if (values.empty()) return;
  RequireFewJobs(jobs.size() * values.size());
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
  parts.push_back({"graph", request.source});
  for (const OptionInfo* option : OptionsFor(kSweepUses)) {
    const std::string text =
        Plain(option->real ? option->recorded(request)
                           : FindFigure(job.given, option->name));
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
  Request request = RequestOf(algorithm, given, kSweepUses);
  request.source = SourceFor(graph, request.run.seed);
  return request;
}

void Planner::Add(const Lists& lists) {
  uint64_t repeats = 1;
  for (const std::string& text : AllOf(lists, "repeats"))
    repeats = Given{"repeats", text}.Number(1, 1'000'000);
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
  for (const std::string& graph : AllOf(lists, "graph")) {
    for (const std::string& source : ExpandGraph(graph))
      jobs.push_back({&algorithm, source});
  }
  const auto multiply = [&](std::string_view name, bool listed) {
    used_.emplace(name);
    Multiply(jobs, name, listed ? ListOf(lists, name) : AllOf(lists, name));
  };
  for (const Parameter& parameter : algorithm.parameters) {
    multiply(NameOf(parameter),
             !std::holds_alternative<NodeParameter>(parameter));
  }
  for (const OptionInfo* option : OptionsFor(kSweepUses)) {
    if (Takes(algorithm, *option)) multiply(option->name, option->listed);
  }
  return jobs;
}

void Planner::Keep(Job job, const std::string& graph_key) {
  if (!keys_.insert(job.key).second) return;
  RequireFewJobs(keys_.size());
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
