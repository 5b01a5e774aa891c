// Notes on finishing the nodes that the random steps of shattering leave, and
// on solving one cluster, which decomposition-mis does in the same way.
#include <lockstep/algorithms/notes/shared_notes.h>

namespace lockstep {
namespace {

const SharedNotes kShatteringNotes(
    {"power-mis", "shattering-mis", "beta-ruling"},
    {{"post-shattering/zone",
      "The nodes that are still undecided beep for k/2 hops, rounded down, to "
      "mark the area that the remaining work needs. For even k, the nodes that "
      "are in it only for being exactly k/2 hops away are its rim."},
     {"short/elect",
      "Some undecided nodes, called rulers, send their scrambled IDs through "
      "the area that is left, and each node passes on the smallest so far. A "
      "ruler that hears none smaller than its own leads a cluster.",
      {"scrambled ID", "sender on the rim"}},
     {"short/compare",
      "Neighbours compare the leaders that they follow. If they differ, or one "
      "has none, the cluster does not cover its whole part of the area, and "
      "must wait for a later try.",
      {"scrambled ID", "has a leader", "sender on the rim"}},
     {"short/count",
      "The undecided nodes of each cluster are counted up its tree, towards "
      "its leader. A count above n says that the cluster does not cover its "
      "whole part of the area.",
      {"undecided nodes"}},
     {"ball-graph/call",
      "The undecided nodes beep, to wake the rulers near them. A ruler is a "
      "node that was chosen to gather a group around itself."},
     {"ball-graph/cells",
      "Each ruler that was woken sends out its ID. A node joins the group of "
      "the first ruler that it hears of, and passes that ID on.",
      {"ruler", "sender on the rim"}},
     {"ball-graph/find-borders",
      "Each node tells its neighbours whose group it is in, so that they learn "
      "whether they lie at a border between groups.",
      {"ruler", "sender on the rim"}},
     {"long/living",
      "Undecided nodes report up their group's tree, so that its ruler knows "
      "that there is still work to do. Only the arrival of a message matters.",
      {"filler"}},
     {"long/tell-cells",
      "Each ruler tells its group which cluster of groups it belongs to. The "
      "number is twice the ID of the cluster's leader, plus 1 if the group is "
      "to be solved now and does not merely relay.",
      {"leader and flag"}},
     {"long/search",
      "Each cluster's leader grows a tree through the groups of its cluster. A "
      "node that hears its own leader's ID takes the sender as its parent, and "
      "passes the ID on.",
      {"leader"}},
     {"long/count",
      "The undecided nodes of each cluster are counted up its tree, towards "
      "its leader.",
      {"undecided nodes"}},
     {"executions/beep",
      "Each cluster makes several independent attempts at once, in each of "
      "which undecided nodes beep at random and one that beeps alone within k "
      "hops wins. A message lists the attempts that have news, each with the "
      "short IDs of up to two beeping nodes.",
      {"attempts and short IDs"}},
     {"executions/announce",
      "The winners of each attempt tell the nodes within k hops, which drop "
      "out of that attempt. Bit i of a message stands for attempt i.",
      {"attempts as bits"}},
     {"report",
      "Nodes report up their cluster's tree which attempts have left somebody "
      "undecided. Bit i of a message stands for attempt i.",
      {"unfinished attempts as bits"}},
     {"adopt",
      "The leader tells its cluster the first attempt that decided every node. "
      "That attempt's winners join the set.",
      {"attempt"}}});

const PhaseNotes kDecompositionMisNotes(
    "decomposition-mis", {{"solve/count",
                           "The undecided nodes of each cluster are counted up "
                           "its tree, towards its leader.",
                           {"undecided nodes"}}});

const SharedNotes kClusterNotes(
    {"power-mis", "shattering-mis", "beta-ruling", "decomposition-mis"},
    {{"short-ids",
      "The leader numbers the undecided nodes of its cluster from 0, by "
      "handing each branch of its tree a range. These numbers serve as short "
      "IDs.",
      {"first of the range", "bits in a short ID"}}});

const SharedNotes kGatherNotes(
    {"shattering-mis", "beta-ruling", "decomposition-mis"},
    {{"gather/describe",
      "The undecided nodes of a cluster tell their neighbours their short IDs. "
      "Each notes the neighbours that come before it.",
      {"short ID"}},
     {"gather/up",
      "Each undecided node's list of earlier neighbours travels up to the "
      "leader. The leader then picks, in order, every node that has no picked "
      "neighbour.",
      {"lists of neighbours"}},
     {"gather/down",
      "The leader's choices travel down the tree, with one bit for each "
      "undecided node. The nodes that were picked join the set.",
      {"choices"}}});

}  // namespace
}  // namespace lockstep
