// Notes on the deterministic independent sets of rounding-mis and det-ruling.
#include <string>
#include <vector>

#include <lockstep/algorithms/notes/shared_notes.h>

namespace lockstep {
namespace {

std::vector<PhaseNote> RoundingSteps() {
  return {
      {"prepare",
       "In four exchanges, each undecided node sends its ID, its degree, its "
       "number of edges to neighbours that rank below it by degree (only to "
       "those that it hopes will join the set), and the total of such numbers "
       "that it received.",
       {"ID or count"}},
      {"rename",
       "Nodes turn their IDs into shorter names by repeatedly halving a range "
       "of choices: neighbours report how many more clashes with other names "
       "lie in the lower half than in the upper, and a node that takes the "
       "upper half sends 0.",
       {"difference"}},
      {"slots",
       "Each node looks for a time slot that it shares with few rivals, the "
       "nodes whose choices affect its own: neighbours report how many rivals "
       "it has, then how many share the slot that it tries, and it sends 0 "
       "once it keeps a slot.",
       {"rivals"}},
      {"sweep",
       "Slot by slot, the nodes with the smallest chance of joining the set "
       "hear sums of chances from the neighbours that hope for them to join, "
       "and then announce that they double their chance (1) or give it up (0).",
       {"sum or decision"}}};
}

// det-ruling runs those steps, or the greedy method, on the graph itself for
// k = 1. For larger k it runs them among the members of a sparse set, and what
// the page shows are the bundles that carry their messages.
std::vector<PhaseNote> DetRulingSteps() {
  std::vector<PhaseNote> steps = RoundingSteps();
  steps.push_back({"compare",
                   "Undecided nodes send their scrambled IDs, and a node whose "
                   "own is smaller than all that it hears joins the set.",
                   {"scrambled ID"}});
  steps.push_back({"announce",
                   "The nodes that have just joined the set tell their "
                   "neighbours, which drop out."});
  std::vector<PhaseNote> notes;
  for (const PhaseNote& step : steps) {
    const std::string about =
        step.about +
        " For k > 1, neighbours are members of the sparse set within k hops, "
        "and the nodes between them carry their messages in bundles.";
    // Without passes, the path is the same for every k.
    notes.push_back({"mis/" + step.phase, about, step.fields});
    for (const char* pass : {"quick-pass/mis/", "last-pass/mis/"}) {
      notes.push_back({pass + step.phase, about, {"bundle of messages"}});
    }
  }
  return notes;
}

const PhaseNotes kRoundingNotes("rounding-mis", RoundingSteps());
const PhaseNotes kDetRulingNotes("det-ruling", DetRulingSteps());

}  // namespace
}  // namespace lockstep
