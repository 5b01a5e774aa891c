// The notes of algorithms/notes, against the messages that the algorithms send.

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <absl/strings/str_split.h>

#include <lockstep/engine/plugin/phase_notes.h>

#include "tests/algorithms/plugins.h"

namespace lockstep::testing {
namespace {

struct NotedRun {
  std::string_view algorithm;
  std::string_view graph;
  // Words of the form name=value. Besides the algorithm's parameters, there are
  // known-n and known-degree. The bare word "scores" gives scores that rise
  // with the ID, and "wide-ids" spreads the IDs over 32 bits.
  std::string_view settings;
  // The end of the path of a phase that must send, since the run is there to
  // reach it.
  std::string_view reaches;
};

constexpr NotedRun kNotedRuns[] = {
    {"flood", "path:5", "", "flood"},
    {"bfs", "path:5", "", "election"},
    {"bfs", "path:5", "source=0", "bfs"},
    {"broadcast", "path:5", "", "convergecast"},
    {"beep", "path:9", "", "beep"},
    {"beep", "path:9", "k=2", "beep"},
    {"beep", "path:9", "k=3", "beep"},
    {"luby", "path:9", "k=2", "compare"},
    {"luby", "path:9", "priorities=bitwise", "ties"},
    {"luby", "path:9", "k=3 priorities=bitwise", "ties"},
    {"beeping-mis", "path:9", "", "beep"},
    {"beeping-mis", "path:9", "k=3", "beep"},
    {"desire-mis", "path:9", "", "desire"},
    {"aggregate", "grid:6x6", "k=2 compact=true", "join"},
    {"aggregate", "path:20", "k=2 full-iterations=1 scores", "turns"},
    {"aggregate", "path:20", "k=3 full-iterations=1 scores", "wake"},
    {"color", "path:9", "", "choose"},
    {"color", "path:9", "k=2", "turns"},
    {"color", "path:40", "k=3 scores", "set/wake"},
    {"digit-ruling", "path:9", "k=2 linial=true known-n=65536", "collect"},
    {"digit-ruling", "path:9", "base=3", "digits"},
    {"gv-sample", "path:9", "known-n=4096 known-degree=4000", "compare"},
    {"gv-sample", "star:9", "known-n=4096 known-degree=4000", "small"},
    {"gv-sample", "path:40", "k=2 known-n=4096 known-degree=4000", "knock-out"},
    {"kp-sample", "path:9", "", "sample"},
    {"loglog-ruling", "path:40", "k=2 known-n=4096 known-degree=40",
     "coarse/mark-paths"},
    {"rounding-mis", "grid:4x4", "", "slots"},
    {"rounding-mis", "gnm:n=300,m=900", "known-n=4294967296", "rename"},
    {"decompose", "path:6", "", "isolation/slots"},
    {"decompose", "path:40", "k=2 method=hashed", "hashed/separate"},
    {"decompose", "path:40", "k=2 method=random", "random/separate"},
    {"decomposition-mis", "path:6", "", "isolation/sweep"},
    {"decomposition-mis", "path:9", "method=hashed", "gather/down"},
    {"sparsify", "star:60", "", "derandomize/broadcast"},
    {"sparsify", "gnm:n=100,m=2000", "free-bits=8", "derandomize/convergecast"},
    {"sparsify", "star:60", "most-blocks=0", "thinning/broadcast"},
    {"sparsify", "star:9", "randomized=true known-n=4096 known-degree=4000",
     "deactivate"},
    {"sparsify", "grid:6x6", "decompose=true", "derandomize/broadcast"},
    {"sparsify", "star:60", "decompose=true quick-passes=0", "close"},
    {"q-message", "path:9", "k=2", "routes/measure"},
    {"q-message", "star:60", "k=2 broadcast=true", "derandomize/broadcast"},
    {"det-ruling", "grid:4x4", "", "mis/slots"},
    {"det-ruling", "path:9", "mis=greedy", "mis/compare"},
    {"det-ruling", "grid:6x6", "k=2", "quick-pass/mis/sweep"},
    {"det-ruling", "gnm:n=300,m=900", "known-n=4294967296", "mis/rename"},
    {"det-ruling", "path:40", "k=2 mis=greedy", "quick-pass/mis/compare"},
    {"det-ruling", "star:60", "k=2 quick-passes=0", "thinning/broadcast"},
    {"det-ruling", "star:60", "k=2 no-decompose=true", "election"},
    {"power-mis", "path:40", "k=3 pre-steps=1", "pre-shattering/beep"},
    {"power-mis", "grid:5x5", "k=2 pre-steps=0", "short/adopt"},
    {"power-mis", "path:20", "pre-steps=0 short-radius=0", "long/search"},
    {"power-mis", "path:40", "pre-steps=0 short-radius=0 wide-ids", "rename"},
    {"power-mis", "path:300", "k=2 pre-steps=0", "coarse/flood"},
    {"shattering-mis", "path:40", "pre-steps=1", "desire"},
    {"shattering-mis", "path:9", "pre-shattering=degrees", "beep"},
    {"shattering-mis", "path:20", "pre-steps=0 short-radius=0", "gather/up"},
    {"beta-ruling", "path:9", "", "desire"},
    {"beta-ruling", "path:9", "k=3", "beep"},
    {"beta-ruling", "path:9", "pre-steps=0", "gather/up"},
    {"beta-ruling", "path:9", "k=2 pre-steps=0 short-radius=0", "long/adopt"},
};

// Unlimited bandwidth keeps each message whole, so that its fields show.
RunOptions OptionsOfNotedRun(const NotedRun& run, const Graph& graph) {
  RunOptions options = {.threads = 1, .bandwidth = kUnlimited};
  for (const auto word :
       absl::StrSplit(std::string(run.settings), ' ', absl::SkipEmpty())) {
    const std::pair<std::string, std::string> setting =
        absl::StrSplit(word, '=');
    const auto& [name, value] = setting;
    if (name == "known-n") {
      options.known_nodes = std::stoull(value);
    } else if (name == "known-degree") {
      options.known_degree = std::stoull(value);
    } else if (name == "wide-ids") {
      options.known_nodes = uint64_t{1} << 32;
      for (NodeIndex node = 0; node < graph.nodes(); ++node)
        options.ids.push_back(node * 2654435761U);
    } else if (name == "scores") {
      std::vector<double> scores(graph.nodes());
      std::iota(scores.begin(), scores.end(), 0.0);
      options.inputs.emplace().emplace_back(std::move(scores));
    } else {
      options.arguments[name] = value;
    }
  }
  return options;
}

// Whether the note names as many fields as the message has. A lone bit that is
// set may be a beep, which needs no name, and a hexadecimal number does not
// show its fields.
bool NoteFits(const PhaseNote& note, const SentMessage& message) {
  if (message.value.starts_with("0x")) return true;
  if (note.fields.empty()) return message.bits == 1 && message.value == "1";
  return std::cmp_equal(std::ranges::count(message.value, ' ') + 1,
                        note.fields.size());
}

// Two kinds of phase change their message with the parameters, which a note
// cannot follow. It names the fields of one form, and its sentences explain the
// other, which the page shows as bare numbers.
bool IsOtherForm(const NotedRun& run, const RunOptions& options,
                 const PhaseNote& note, const SentMessage& message) {
  if (note.phase == "beep" || note.phase == "ties") return message.bits == 1;
  return run.algorithm == "aggregate" && note.phase == "compare" &&
         options.inputs && std::ranges::count(message.value, ' ') == 1;
}

TEST_CASE("every phase that sends has a note that fits its messages") {
  std::set<std::string_view> algorithms;
  for (const NotedRun& run : kNotedRuns) {
    INFO(run.algorithm, " ", run.graph, " ", run.settings);
    algorithms.insert(run.algorithm);
    const Graph graph = Generated(run.graph);
    RunOptions options = OptionsOfNotedRun(run, graph);
    std::map<std::string, const PhaseNote*, std::less<>> notes;
    std::map<std::string, std::string> misfits;  // A message for each phase.
    options.supervision.on_message = [&](const SentMessage& message) {
      auto known = notes.find(message.phase);
      if (known == notes.end()) {
        known = notes
                    .emplace(message.phase,
                             FindPhaseNote(run.algorithm, message.phase))
                    .first;
      }
      const PhaseNote* note = known->second;
      if (note != nullptr && !NoteFits(*note, message) &&
          !IsOtherForm(run, options, *note, message)) {
        misfits.emplace(message.phase, message.value);
      }
    };
    Verified(run.algorithm, graph, options);

    bool reached = false;
    for (const auto& entry : notes) {
      const std::string& phase = entry.first;
      reached |= ("/" + phase).ends_with("/" + std::string(run.reaches));
      CHECK_MESSAGE(entry.second != nullptr, phase, " has no note");
    }
    for (const auto& misfit : misfits) {
      FAIL_CHECK("the note on ", misfit.first, " does not fit the message ",
                 misfit.second);
    }
    CHECK(reached);
  }
  for (const Algorithm* algorithm : Algorithms()) {
    CAPTURE(algorithm->name);
    CHECK(algorithms.contains(algorithm->name));
  }
}

// A veto, and a report of an unfinished attempt, take bad luck that no small
// graph is known to have.
TEST_CASE("the phases that hardly ever send have notes too") {
  for (const char* algorithm : {"sparsify", "det-ruling"})
    CHECK(FindPhaseNote(algorithm, "quick-pass/sparsify/veto") != nullptr);
  for (const char* algorithm : {"power-mis", "shattering-mis", "beta-ruling"})
    CHECK(FindPhaseNote(algorithm, "post-shattering/long/report") != nullptr);
}

TEST_CASE("the built-in notes do not describe another plugin's phases") {
  for (const char* phase : {"compare", "announce", "election", "flood"})
    CHECK(FindPhaseNote("from-outside", phase) == nullptr);
  CHECK(FindPhaseNote("from-outside", "power-graph/share-ids") != nullptr);
}

}  // namespace
}  // namespace lockstep::testing
