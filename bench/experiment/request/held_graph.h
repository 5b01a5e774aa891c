#pragma once

#include <memory>
#include <mutex>
#include <string>

#include <lockstep/engine/io/edges/loaded_graph.h>
#include <lockstep/engine/plugin/figures.h>

namespace lockstep::experiment {

// A graph in memory, and what a record says of its origin. Any number of runs
// and threads may share one.
struct HeldGraph {
  std::string source;  // A path, a generator, or any name.
  LoadedGraph loaded;
  double load_seconds = 0;

  // The record's `graph`: `source`, `nodes`, `edges`, `max_degree` and
  // `format`, and how a file was read where that applies.
  Figures Describe() const;
  // It is computed at the first call, since that takes time.
  const std::string& fingerprint() const;

  struct Remembered {
    std::once_flag once;
    std::string fingerprint;
  };
  std::unique_ptr<Remembered> remembered = std::make_unique<Remembered>();
};

// Whether a run on the graph is likely to take less time than starting a thread
// or reading a few files would.
inline bool IsTiny(const Graph& graph) {
  return graph.nodes() + graph.arcs() <= 4096;
}

}  // namespace lockstep::experiment
