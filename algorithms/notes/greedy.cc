// Notes on the algorithms that follow priorities or scores: aggregate and
// color.
#include <lockstep/algorithms/notes/shared_notes.h>

namespace lockstep {
namespace {

const SharedNotes kScoreOrderNotes(
    {"aggregate", "color"},
    {{"order",
      "Nodes tell their neighbours their scores, so that each can line up "
      "itself and its neighbours by falling score and then by rising ID. A "
      "score is sent as a whole number that sorts as the score does, and 0 "
      "means that the sender is not competing.",
      {"encoded score", "ID"}}});

const PhaseNotes kAggregateNotes(
    "aggregate",
    {{"compare",
      "The best priorities of the undecided nodes spread for k hops, and a "
      "node that hears none better than its own becomes the centre of a "
      "cluster. A priority is a random number, of which the smallest is best, "
      "or else an encoded score and an ID, of which the highest score is best.",
      {"priority"}},
     {"offer",
      "Each new centre offers its ID to the nodes within k hops. A node takes "
      "the offer and passes it on, unless it has a nearer centre, or an "
      "equally near one with a smaller ID.",
      {"centre"}},
     {"wake",
      "The nodes that have just been decided beep for 2k hops. Only the "
      "undecided nodes that hear this compare their scores again."},
     {"turns",
      "A node becomes a centre once all the nodes ahead of it within k hops "
      "have dropped out, which for k = 2 each neighbour confirms by handing it "
      "a turn. Nodes also report that they are decided or will make no further "
      "offer, and offer a centre so many hops away (0 for no offer).",
      {"turn", "decided", "no further offer", "hops", "centre"}},
     {"count",
      "The nodes that have no cluster yet say so, and each possible centre "
      "counts how many of its neighbours do."},
     {"take",
      "Each centre takes all its neighbours that have no cluster yet into its "
      "own. In the second pass, it does so only if there are at least two.",
      {"centre", "neighbours taken"}},
     {"join",
      "The nodes that have a cluster describe it to their neighbours. Each "
      "remaining node joins the cluster to which it has the most edges, and of "
      "several the smallest.",
      {"centre", "other nodes in the cluster"}}});

const PhaseNotes kColorNotes(
    "color",
    {{"choose",
      "A node waits until all the neighbours ahead of it have a colour. It "
      "then takes the smallest colour that none of them has, and announces it.",
      {"colour"}},
     {"turns",
      "Each node hands a turn, with the colours taken around it, to the first "
      "uncoloured node among itself and its neighbours, and a node that holds "
      "all its turns announces the smallest free colour. Bit i stands for the "
      "colour 64 * block + i, and a holder that sends no bits is asking for "
      "that block.",
      {"colours as bits", "block", "more blocks in use"}},
     {"set/compare",
      "The highest scores of the nodes that can still take the current colour "
      "spread for k hops. A node that hears none better than its own takes "
      "that colour.",
      {"encoded score", "ID"}},
     {"set/offer",
      "A node that has won the current colour sends its ID for up to k hops. "
      "The nodes that hear it must wait for a later colour.",
      {"winner"}},
     {"set/wake",
      "The nodes that have just won or lost the current colour beep for 2k "
      "hops. Only the competing nodes that hear this compare their scores "
      "again."}});

}  // namespace
}  // namespace lockstep
