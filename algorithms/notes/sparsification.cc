// Notes on choosing a sparse set: one with few members near any node.
#include <lockstep/algorithms/notes/shared_notes.h>

namespace lockstep {
namespace {

const SharedNotes kSparsifyNotes(
    {"sparsify", "det-ruling", "q-message"},
    {{"derandomize/convergecast",
      "A seed is a number that decides which candidates are sampled, and it is "
      "bad for a node if it samples too many near it, or none out of many. "
      "Nodes add up their bad seeds towards the leader, separately for a 0 and "
      "for a 1 as the seed's next bit.",
      {"piece of two counts"}},
     {"derandomize/broadcast",
      "The leader announces the seed's next bit, with the number 2, to which "
      "it adds 1 if that bit is 1, and 4 if the seed is complete. Silence "
      "means that these seeds were too bad, and others will be tried.",
      {"verdict"}},
     {"deactivate",
      "The sampled candidates join the sparse set, and beep for twice the "
      "distance that is being thinned out. The other candidates that hear them "
      "drop out."},
     {"announce",
      "The candidates that have just joined the sparse set or dropped out tell "
      "the nodes that keep track of them which of the two they did.",
      {"news of candidates"}},
     {"wards/claim",
      "The nodes that have many candidates near them send out a signal. Each "
      "candidate that hears one is assigned to the nearest such node."},
     {"wards/count",
      "The candidates are counted back along the paths of the signals, so that "
      "each crowded node learns how many were assigned to it.",
      {"candidates"}},
     {"wards/convergecast",
      "The numbers of candidates that were assigned to crowded nodes are added "
      "up towards the root of the tree.",
      {"piece of the sum"}},
     {"wards/broadcast",
      "The root tells its tree how many candidates were assigned to crowded "
      "nodes in all, so that each such node knows its share.",
      {"piece of the total"}},
     {"thinning/convergecast",
      "Candidates are discarded a few at a time, as a number called the seed "
      "decides. Each node works out how much worse off it expects to be if the "
      "seed's next bit is 1 and not 0, and these amounts are added up towards "
      "the root.",
      {"piece of the sum"}},
     {"thinning/broadcast",
      "If a 1 is better for the tree as a whole, the root announces it as the "
      "seed's next bit. Silence means 0.",
      {"packed verdict"}}});

const SharedNotes kPassNotes(
    {"sparsify", "det-ruling"},
    {{"decompose/call",
      "The members of each cluster call up its tree, towards the centre. "
      "Branches from which no call comes take no further part."},
     {"decompose/borders",
      "The members of each cluster announce it to the nodes nearby. Those "
      "nodes join its tree, since the cluster's sample will concern them too.",
      {"centre", "sender's level in the tree"}},
     {"quick-pass/sparsify/derandomize/convergecast",
      "A seed is a number that decides which candidates are sampled, and it is "
      "bad for a node if it samples too many near it, or none out of many. For "
      "each value of the seed's next few bits, nodes add up their bad seeds "
      "towards the centre of their cluster.",
      {"piece of the counts"}},
     {"quick-pass/sparsify/derandomize/broadcast",
      "The centre tells its cluster which value of the seed's next few bits is "
      "bad for the fewest nodes. Silence means 0.",
      {"packed bits of the seed"}},
     {"veto",
      "A node that has too many sampled candidates near it beeps. The sampled "
      "candidates that hear it do not join the sparse set at this stage."},
     {"close",
      "The new members of the sparse set beep for twice the distance that is "
      "being thinned out. The candidates that hear them have a member close "
      "enough, and are done."},
     {"cover",
      "The nodes that this pass has chosen beep. Every waiting node that hears "
      "them has a chosen node close enough, and takes no part as a candidate "
      "in later passes."}});

}  // namespace
}  // namespace lockstep
