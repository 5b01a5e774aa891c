// Notes on the ruling sets that come from digits or from random samples.
#include <lockstep/algorithms/notes/shared_notes.h>

namespace lockstep {
namespace {

const PhaseNotes kDigitRulingNotes(
    "digit-ruling",
    {{"digits",
      "The remaining candidates compare one digit of their IDs or colours at a "
      "time, with a turn for each value but the largest. Those whose turn it "
      "is beep for k hops, and a candidate with a larger digit that hears them "
      "drops out."},
     {"linial/collect",
      "Each node passes on the colours that it has just learned of, at first "
      "only its own, so that they spread by one more hop.",
      {"colours"}},
     {"linial/choose",
      "The colours travel the last of their k hops. Each candidate then works "
      "out a colour from a smaller range that no other within k hops can get.",
      {"colours"}}});

const PhaseNotes kGvSampleNotes(
    "gv-sample",
    {{"count",
      "The nodes that are still in the set say so, and each counts how many of "
      "its neighbours are. That count is its degree in the set."},
     {"compare",
      "The nodes in the set tell each other their degrees in it. A node counts "
      "as small if a neighbour's degree is above the square of its own.",
      {"degree"}},
     {"small",
      "The small nodes, which have far fewer neighbours in the set than some "
      "neighbour has, beep and stay in the set. Their neighbours leave it, "
      "unless they are small too."},
     {"knock-out",
      "A random sample of the set beeps, for one hop if k = 1 and otherwise "
      "for 2k hops. The nodes that hear it and were not sampled leave the "
      "set."}});

const SharedNotes kKpSampleNotes(
    {"kp-sample", "beta-ruling"},
    {{"sample",
      "Each remaining candidate is selected with a chance that grows from "
      "stage to stage. The selected ones beep for k hops, and the others that "
      "hear them drop out."}});

const SharedNotes kLogLogNotes(
    {"loglog-ruling", "power-mis", "shattering-mis", "beta-ruling"},
    {{"coarse/flood",
      "A random sample of the candidates sends a signal to the nodes nearby. "
      "The other candidates that hear it drop out, and remember where it came "
      "from."},
     {"mark-paths",
      "Each candidate that has just dropped out answers along the path by "
      "which the signal came. These paths link it to a candidate that "
      "remains."},
     {"fine/color",
      "Each candidate sends out its ID and a list of random numbers, and hears "
      "back at which positions a rival at the current distance drew the same "
      "number. The first position without a clash gives it a colour.",
      {"ID and numbers, or clashes"}},
     {"fine/flood",
      "Rival candidates compare their colours bit by bit: those with a 0 send "
      "a signal, and those with a 1 that hear it drop out. A last signal from "
      "the winners removes nearby candidates that found no colour."}});

const PhaseNotes kBallsNotes(
    "loglog-ruling",
    {{"balls/label",
      "Each ruler, which is a candidate that remained to the end, sends its ID "
      "along the marked paths. The candidates that dropped out learn which "
      "ruler they belong to.",
      {"ruler"}},
     {"steiner-trees/search-labels",
      "Each ruler grows a tree through the nodes that received its ID. A node "
      "that hears that ID for the first time takes the sender as its parent, "
      "and passes the ID on.",
      {"rulers' IDs"}}});

}  // namespace
}  // namespace lockstep
