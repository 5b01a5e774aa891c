// From the lists of a sweep to its jobs. A job is one run, with a key that is
// the same for that run in any sweep.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include <lockstep/bench/experiment/request/options.h>

namespace lockstep::experiment {

inline constexpr Uses kSweepUses = kForGraph | kForRun | kForSweep;

struct Job {
  const Algorithm* algorithm = nullptr;
  std::string graph;
  Figures given;  // One value of each option and parameter, as it was typed.
  std::string key;
  uint64_t repeat = 1;

  Request request() const;
};

// Each function throws an input Failure.
class Planner {
 public:
  // What was typed for "algorithm", "graph", "repeats", the options of a run
  // and the algorithms' parameters, by name.
  using Lists = std::multimap<std::string, std::string, std::less<>>;

  // Adds a job for each combination of the lists' values.
  void Add(const Lists& lists);

  // Every job, checked, once, and with those of one graph together. A run's
  // repeats are spread among them, so that a busy spell spoils only one.
  std::vector<Job> Finish() &&;

 private:
  std::vector<Job> Product(const Lists& lists, const Algorithm& algorithm);
  void Keep(Job job, const std::string& graph_key);

  std::set<std::string> given_;
  std::set<std::string> used_ = {"algorithm", "graph", "repeats"};
  std::set<std::string> keys_;
  std::map<std::string, size_t> graphs_;
  std::vector<std::vector<Job>> by_graph_;
};

}  // namespace lockstep::experiment
