#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include <lockstep/bench/experiment/request/held_graph.h>
#include <lockstep/engine/audit/audit.h>
#include <lockstep/engine/plugin/run.h>

namespace lockstep::experiment {

// The files that a run writes. An empty path asks for none, and "-" is standard
// output.
struct OutputPaths {
  std::string output;
  std::string coarse;
  std::string trace;
  std::string messages;
  std::string node_costs;
  std::string draw;
  std::string replay;
  std::optional<std::string> watch;  // The one node whose messages to keep.
};

// Everything that a user can ask of one run, or of one audit. options.h fills
// it in from options that are given by name.
struct Request {
  const Algorithm* algorithm = nullptr;

  // The graph is `held` if that is set, and is otherwise loaded from `source`:
  // a path, "-" for standard input, or a generator.
  const HeldGraph* held = nullptr;
  std::string source;
  LoadOptions reading;
  uint64_t max_memory = 0;  // In bytes. 0 allows what the machine has free.
  std::string family;       // What reports call this graph and those like it.

  RunOptions run;
  Conditions conditions;
  double time_limit = 0;  // In seconds. 0 allows any time.
  // Whether a sweep also counts the run's instructions.
  bool instructions = false;
  // The files from which to read `run.subset`, `run.inputs` and `run.ids`. If
  // `run` has those already, these are only what the record calls them.
  std::optional<std::string> subset;
  std::optional<std::string> input;
  std::optional<std::string> ids;

  // What records and pictures show in place of the algorithm's parameters. A
  // program in Python has parameters that the engine never sees.
  std::optional<Figures> shown_parameters;

  OutputPaths files;

  // Only for an audit: how many pairs of graphs it tries, their size, and the
  // folder for the pair on which it fails.
  uint64_t pairs = audit::AuditOptions().pairs;
  NodeIndex nodes = audit::AuditOptions().nodes;
  std::string save;
};

}  // namespace lockstep::experiment
