// Notes on the algorithms that grow an independent set by random steps.
#include <lockstep/algorithms/notes/shared_notes.h>

namespace lockstep {
namespace {

const SharedNotes kAnnounceNotes(
    {"luby", "beeping-mis", "desire-mis", "rounding-mis", "decomposition-mis",
     "power-mis", "shattering-mis", "beta-ruling", "aggregate"},
    {{"announce",
      "The nodes that have just joined the independent set beep. Every "
      "undecided node that the beep reaches is too close to join, and drops "
      "out."}});

const PhaseNotes kLubyNotes(
    "luby",
    {{"compare",
      "Undecided nodes draw random priorities, the best of which spread for k "
      "hops, and a node that hears none better than its own wins. The smallest "
      "number is best, except that bitwise priorities are compared one bit at "
      "a time, and there a 1 beats a silent 0.",
      {"priority"}},
     {"ties",
      "The nodes that are still in the running beep, and those that hear no "
      "other within k hops join the set. For k = 2 a message is 1 if its "
      "sender knows of several such nodes and 0 for just one, and for larger k "
      "it names up to two of them, so that none mistakes its own echo for "
      "another.",
      {"smallest ID", "largest ID"}}});

const PhaseNotes kBeepNotes(
    "beep",
    {{"beep",
      "The nodes of the subset beep, and every node learns whether another "
      "node within k hops did. For k = 2 a message is 1 if its sender knows of "
      "several such nodes and 0 for just one, and for larger k it names up to "
      "two of them, so that none mistakes its own echo for another.",
      {"smallest ID", "largest ID"}}});

const SharedNotes kBeepingNotes(
    {"beeping-mis", "power-mis", "beta-ruling"},
    {{"beep",
      "Undecided nodes beep at random, less often after hearing others, and "
      "one that beeps alone within k hops joins the set. For k = 2 a message "
      "is 1 if its sender knows of several beeping nodes and 0 for just one, "
      "and for larger k it names up to two of them, so that none mistakes its "
      "own echo for another.",
      {"smallest ID", "largest ID"}}});

const SharedNotes kDesireNotes(
    {"desire-mis", "shattering-mis", "beta-ruling"},
    {{"desire",
      "Each undecided node marks itself with a chance of 1 in 2^exponent, and "
      "joins the set if no neighbour is marked. Its chance then halves if its "
      "neighbours' chances add up to 2 or more, and otherwise doubles, up to "
      "1/2.",
      {"exponent", "marked"}}});

const PhaseNotes kDegreeScalesNotes(
    "shattering-mis",
    {{"pre-shattering/count",
      "The nodes that are still trying to join the set say so, and each counts "
      "the neighbours that do. The count sets its chance of trying next, or "
      "makes it stand aside if it stays too high."},
     {"pre-shattering/beep",
      "A node with d competing neighbours beeps with a chance of 1 in d + 1, "
      "and joins the set if none of them beeps too."}});

}  // namespace
}  // namespace lockstep
