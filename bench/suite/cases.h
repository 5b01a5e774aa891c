// What the suite times, and which times it compares.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include <lockstep/bench/experiment/request/held_graph.h>

namespace lockstep::suite {

struct Sample {
  double seconds = 0;
  std::map<std::string, double> counters;
};

using StopClock = std::function<void()>;

// One timed run. Unless `stop_clock` is empty, it then calls it and checks its
// answer. It throws a Failure if anything is wrong.
using Trial = std::function<Sample(const StopClock& stop_clock)>;

struct Contender {
  std::string name;
  // Does whatever is not to be timed. The graph outlives the trial.
  std::function<Trial(const experiment::HeldGraph&)> prepare;

  // `own` may take just the Graph.
  template <class Prepare>
  Contender(std::string own_name, Prepare own) : name(std::move(own_name)) {
    if constexpr (std::is_invocable_v<Prepare, const Graph&>) {
      prepare = [own](const experiment::HeldGraph& held) {
        return own(held.loaded.graph);
      };
    } else {
      prepare = own;
    }
  }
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
};

}  // namespace lockstep::suite
