// Notes on network decompositions, which group the nodes into coloured
// clusters.
#include <string>
#include <vector>

#include <lockstep/algorithms/notes/shared_notes.h>

namespace lockstep {
namespace {

// The steps that make one colour without randomness.
std::vector<PhaseNote> ColorSteps() {
  return {
      {"delays/search",
       "Each node that needs a cluster sends out a token with its ID, at first "
       "late and then again whenever its delay is shortened, and every node "
       "lists and passes on the first few tokens to reach it.",
       {"tokens"}},
      {"rename",
       "Tokens get shorter names by repeatedly halving a range of choices: "
       "counts of clashes with other tokens are added up on the way to each "
       "token's owner, which sends word back if it takes the upper half.",
       {"tokens and sums"}},
      {"slots",
       "Each token looks for a time slot that few of the tokens listed with it "
       "share: counts of clashes are added up on the way to its owner, which "
       "sends word back once it keeps a slot.",
       {"tokens and sums"}},
      {"delays/sweep",
       "Slot by slot, the nodes that list a token add up how much they would "
       "gain if it set out earlier, and its owner sends word back if the gain "
       "is large enough.",
       {"tokens and sums"}},
      {"isolation/sweep",
       "Slot by slot, the nodes that list a token add up how much it would "
       "help or harm them if its owner became the centre of a cluster, and the "
       "owner sends word back if it does become one.",
       {"tokens and sums"}},
      {"isolation/separate",
       "The smallest centres' IDs spread a few hops, and a node that hears of "
       "a smaller centre than its own waits for a later colour, which keeps "
       "the clusters of one colour apart.",
       {"smallest centre"}}};
}

// The same steps when shattering runs them on groups of nodes.
std::vector<PhaseNote> ColorStepsOnGroups() {
  std::vector<PhaseNote> notes = ColorSteps();
  for (PhaseNote& note : notes) {
    note.about +=
        " Here each group acts as one node, so a message runs down from its "
        "ruler, across a border, and up to the next ruler.";
    note.fields = {"relayed tokens"};
  }
  return notes;
}

// One colour from guessed start times, under each of the names that it has.
std::vector<PhaseNote> GuessedColorSteps() {
  std::vector<PhaseNote> notes;
  for (const std::string parent : {"hashed/", "random/", "decompose/"}) {
    notes.push_back({parent + "search",
                     "Each node that needs a cluster sends out its ID after a "
                     "delay, which is random or a hash of the ID, unless "
                     "another ID reaches it first. Every node passes on only "
                     "the first to arrive, whose owner is its centre.",
                     {"centre", "sender needs a cluster"}});
    notes.push_back({parent + "separate",
                     "The smallest centres' IDs spread a few hops further. A "
                     "node that hears of a smaller centre than its own is left "
                     "for later, which keeps the clusters apart.",
                     {"smallest centre"}});
  }
  return notes;
}

const SharedNotes kColorStepNotes({"decompose", "decomposition-mis", "sparsify",
                                   "det-ruling"},
                                  ColorSteps());
const SharedNotes kGuessedColorNotes({"decompose", "decomposition-mis",
                                      "sparsify", "det-ruling"},
                                     GuessedColorSteps());
const SharedNotes kGroupColorNotes({"power-mis", "shattering-mis",
                                    "beta-ruling"},
                                   ColorStepsOnGroups());

}  // namespace
}  // namespace lockstep
