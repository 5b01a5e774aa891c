// The result record, and how it is written as a line of JSON. results.h reads
// it back. docs/cli.md defines each field.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <lockstep/bench/experiment/records/context.h>
#include <lockstep/engine/model/costs.h>
#include <lockstep/engine/plugin/figures.h>

namespace lockstep::experiment {

// The newest version of the record.
inline constexpr uint64_t kSchema = 1;

// Everything that is reported about one run.
struct Record {
  std::string algorithm;
  Figures parameters;  // Defaults included.
  uint64_t seed = 0;
  uint64_t threads = 0;
  // `bandwidth`, `ids`, `known_n`, `known_degree` and `subset`, and then the
  // other options that were given and are recorded.
  Figures options;
  Figures graph;         // See HeldGraph::Describe.
  Figures fingerprints;  // Of the graph, and of each other input.
  std::vector<std::string> warnings;

  // Whether the algorithm ran to its end. If not, all that follows is empty,
  // but for the last group.
  bool finished = false;
  Costs costs;
  std::vector<PhaseCosts> phases;
  std::optional<uint64_t> rounds_bound;
  Figures guarantee;
  Figures result;
  std::optional<bool> verified;  // Unset if no verifier ran.

  // With the option "edge-load": the bits on the heaviest edge, the labels of
  // its ends, and the same bits for each phase.
  std::optional<uint64_t> heaviest_edge_bits;
  std::vector<std::string> heaviest_edge;
  std::vector<uint64_t> phase_edge_bits;

  // With the option "per-node": see observed.h.
  Figures per_node;
  std::vector<uint64_t> halving_rounds;
  // Under faults: `lost`, `crashed` and `flipped`. A wrong output is then no
  // `error`, and what the verifier found is the result's `first_violation`.
  Figures faults;

  double load_seconds = 0;
  double seconds = 0;  // Of the run itself, as the next two are.
  std::optional<double> cpu_seconds;
  std::optional<double> waiting_seconds;
  double verify_seconds = 0;
  uint64_t peak_memory_bytes = 0;
  // With the option "instructions": their number, and the processor and vector
  // path that valgrind ran, such as "x86_64 AVX2".
  std::optional<uint64_t> instructions;
  std::string instruction_set;

  std::string error;  // Why it stopped, or what the verifier found wrong.
  std::string job;    // A sweep's key for the run.
  Context context;
  // Only if it was read: the file's name, and all of the record as JSON,
  // including any fields that this release does not know.
  std::string file;
  std::string json;

  std::string source() const;
  // One of the graph's `nodes`, `edges` and `max_degree`, if it was loaded.
  std::optional<uint64_t> GraphCount(std::string_view name) const;
};

// One line of JSON, with its newline.
std::string RecordLine(const Record& record);

// "graph", "subset", "input", "numbering" or "weighting", if what both records
// say of it shows that it differs. Paths play no part in that.
std::optional<std::string> ChangedInput(const Record& a, const Record& b);

}  // namespace lockstep::experiment
