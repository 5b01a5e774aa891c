#include <utility>

#include <lockstep/algorithms/mis/partial_mis.h>

namespace lockstep {
namespace {

// A node within ceil(k/2) hops of the set lies on no path of k edges between
// undecided nodes, so it stops relaying.
struct Announce {
  using Message = Beep;
  static constexpr bool kRunsInBlocks = true;
  uint64_t k;
  bool is_output;

  void Step(auto& node, auto in_set, auto undecided, auto relay) const {
    if (node.step() == 0) node.SetOutput(in_set, true);
    if (is_output) node.Where(undecided, [&] { node.NoteDecided(); });
    undecided = false;
    if (node.step() <= (k + 1) / 2) relay = false;
    if (node.step() < k) node.Broadcast({});
    node.Halt();
  }
};

}  // namespace

PartialMis::PartialMis(const Network& net, uint64_t power, NodeSet candidates)
    : k(power),
      set(net.size()),
      undecided(std::move(candidates)),
      relays(NodeSet::All(net.size())) {}

void PartialMis::Admit(Network& net, const NodeSet& winners) {
  net.Run("announce", Announce{k, is_output},
          {.budget = k,
           .participants = &relays,
           .starters = &winners,
           .audience = &undecided},
          set, undecided, relays);
}

}  // namespace lockstep
