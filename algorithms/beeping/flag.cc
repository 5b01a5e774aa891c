#include <lockstep/algorithms/beeping/flag.h>

namespace lockstep {
namespace {

struct PassFlag {
  using Message = Beep;
  uint64_t hops;

  void Step(auto& node, Flag reached) const {
    reached = true;
    if (node.step() < hops) node.Broadcast({});
    node.Halt();
  }
};

}  // namespace

NodeSet SpreadFlag(Network& net, std::string_view name, uint64_t hops,
                   const NodeSet& sources, const NodeSet* participants) {
  NodeSet reached(net.size());
  net.Run(name, PassFlag{hops},
          {.budget = hops, .participants = participants, .starters = &sources},
          reached);
  return reached;
}

}  // namespace lockstep
