#include <lockstep/algorithms/beeping/flag.h>

namespace lockstep {
namespace {

struct PassFlag {
  using Message = Beep;
  static constexpr bool kRunsInBlocks = true;
  uint64_t hops;

  void Step(auto& node, auto reached) const {
    reached = true;
    if (node.step() < hops) node.Broadcast({});
    node.Halt();
  }
};

struct PassVerdict {
  using Message = Beep;
  static constexpr bool kRunsInBlocks = true;
  uint64_t hops;

  void Step(auto& node, auto reached, auto concerned) const {
    node.Where(concerned, [&] { node.NoteDecided(); });
    PassFlag{hops}.Step(node, reached);
  }
};

struct PassFartherFlag {
  using Message = Beep;
  uint8_t hops;

  void Step(auto& node, Flag reached, uint8_t& forwarded) const {
    reached = true;
    if (const auto left = static_cast<uint8_t>(hops - node.step());
        left > forwarded) {
      forwarded = left;
      node.Broadcast({});
    }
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

NodeSet SpreadVerdict(Network& net, std::string_view name, uint64_t hops,
                      const NodeSet& sources, const NodeSet& concerned) {
  NodeSet reached(net.size());
  net.Run(name, PassVerdict{hops}, {.budget = hops, .starters = &sources},
          reached, concerned);
  return reached;
}

NodeSet LastingFlag::Spread(std::string_view name, const NodeSet& sources) {
  NodeSet reached(net_.size());
  net_.Run(name, PassFartherFlag{hops_},
           {.budget = hops_, .starters = &sources}, reached, forwarded_);
  return reached;
}

}  // namespace lockstep
