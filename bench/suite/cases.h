// What the suite times, and which times it compares.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/engine/graph/graph.h>

namespace lockstep::suite {

struct Sample {
  double seconds = 0;
  std::map<std::string, double> counters;
};

// One timed run. With `verify` it also checks its answer, outside the clock.
// It throws a Failure if anything is wrong.
using Trial = std::function<Sample(bool verify)>;

struct Contender {
  std::string name;
  // Does whatever is not to be timed. The graph outlives the trial.
  std::function<Trial(const Graph&)> prepare;
};

struct Case {
  Contender contender;
  std::string graph;
  size_t threads;

  std::string name() const {
    return contender.name + "/" + graph + "/threads:" + std::to_string(threads);
  }
};

struct Comparison {
  Case subject;
  Case reference;
  std::optional<double> target;  // The largest ratio that we aim for.
};

// Every case of the suite is one side of some comparison.
std::vector<Comparison> Comparisons();

}  // namespace lockstep::suite
