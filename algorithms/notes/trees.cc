// Notes on flooding, on trees, and on messages between distant nodes.
#include <lockstep/algorithms/notes/shared_notes.h>

namespace lockstep {
namespace {

const PhaseNotes kFloodNotes(
    "flood", {{"flood",
               "Whenever a node learns of a smaller ID than any that it knew, "
               "it passes that ID on to its neighbours.",
               {"smallest ID"}}});

const PhaseNotes kBfsNotes(
    "bfs", {{"bfs",
             "A signal spreads from the source. A node that hears it for the "
             "first time takes a sender as its parent, and passes it on."}});

const SharedNotes kElectionNotes(
    {"bfs", "broadcast", "sparsify", "det-ruling", "q-message"},
    {{"election",
      "Each node follows and passes on the smallest scrambled ID that it has "
      "heard, preferring those of candidates (kind 0). Echoes return from even "
      "and odd depths (kinds 1 and 2), and the node whose echo is complete "
      "becomes the leader and ends the election (kind 3).",
      {"scrambled ID", "not a candidate", "kind"}}});

const PhaseNotes kBroadcastNotes(
    "broadcast",
    {{"broadcast",
      "The leader's payload travels down its tree. A long payload is cut into "
      "pieces that follow each other.",
      {"piece of the payload"}},
     {"convergecast",
      "Each node adds its copy of the payload to its children's sums, and "
      "sends the result to its parent, lowest bits first.",
      {"piece of the sum"}}});

// These hold in every algorithm, since plugins from outside the project reach
// them through library/tools.h, and their names are unlikely to mean more.
const PhaseNotes kBuildingBlockNotes(
    "", {{"meet-children",
          "Each node tells its parents in which trees it is their child, so "
          "that they can later send messages down those trees.",
          {"names of trees"}},
         {"share-ids",
          "Each node tells its neighbours the IDs of the farthest members of "
          "the set that it knows of. So nodes learn of the members one hop "
          "further away, and of the way to each.",
          {"members' IDs"}},
         {"routes/measure",
          "Each member of the set is the root of a tree, and every node of "
          "that tree tells its parent how many members' messages will come "
          "through it. A message can then be recognised by its position, and "
          "need not name its sender.",
          {"numbers of senders"}},
         {"routes/roll-call",
          "Each member of the set sends its ID to every nearby member, by way "
          "of the nodes between them. The receivers learn which position in a "
          "bundle of messages belongs to which sender.",
          {"bundle of IDs"}}});

const PhaseNotes kQMessageNotes(
    "q-message",
    {{"deliver",
      "Each member of the sparse set sends a message to every other member "
      "within k hops or, in a broadcast, one message to all nodes within k "
      "hops. The nodes on the way bundle the messages that share an edge.",
      {"bundle of messages"}}});

}  // namespace
}  // namespace lockstep
