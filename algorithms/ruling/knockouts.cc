#include <algorithm>
#include <utility>

#include <lockstep/algorithms/ruling/knockouts.h>

namespace lockstep {
namespace {

struct FloodWithParents {
  using Message = Signal;
  uint64_t hops;

  void Step(auto& node, Knockouts::Arrival& arrival, Flag reached) const {
    arrival = {node.step() == 0 ? kNoPort : node.inbox(),
               static_cast<uint32_t>(node.step())};
    reached = true;
    if (node.step() < hops) node.Broadcast({});
    node.Halt();
  }
};

// Runs the flood backwards from the nodes that it knocked out.
struct MarkPaths {
  using Message = bool;
  uint64_t hops;
  uint32_t flood;

  auto widths(const Knowledge& /*known*/) const { return Widths(1); }

  void Step(auto& node, const Knockouts::Arrival& arrival, bool knocked_out,
            List<Knockouts::Link> links, Flag linked) const {
    if (node.step() < hops - arrival.hop)
      return node.WakeAt(hops - arrival.hop);
    links.PushBack({flood, arrival.parent, knocked_out});
    linked = true;
    if (arrival.parent != kNoPort) node.Send(arrival.parent, true);
    node.Halt();
  }
};

const Knockouts::Link* LinkOf(std::span<const Knockouts::Link> links,
                              uint32_t flood) {
  const auto link =
      std::find_if(links.begin(), links.end(),
                   [=](const auto& own) { return own.flood == flood; });
  return link == links.end() ? nullptr : &*link;
}

struct PassOwner {
  using Message = NodeId;
  uint64_t hops;
  uint32_t flood;

  auto widths(const Knowledge& known) const { return Widths(known.id_bits); }

  void Step(auto& node, std::span<const Knockouts::Link> links, NodeId& owner,
            List<NodeId> labels, Flag fresh) const {
    const Knockouts::Link* link = LinkOf(links, flood);
    if (link == nullptr) return node.Halt();
    NodeId label = link->parent == kNoPort && fresh ? owner : kNoLabel;
    for (const auto [port, ruler] : node.inbox()) {
      if (port == link->parent) label = ruler;
    }
    if (label == kNoLabel) return;
    if (link->knocked_out) {
      node.SetOutput(owner, label);
      fresh = true;
    }
    AddLabel(labels, label);
    if (node.step() < hops) node.Broadcast(label);
    node.Halt();
  }
};

}  // namespace

Knockouts::Knockouts(Network& net, const NodeSet* region)
    : net_(net),
      region_(region),
      arrivals_(net.size()),
      links_(net.size()),
      linked_(net.size()),
      owners_(net.size(), kNoLabel),
      labels_(net.size()) {}

NodeSet Knockouts::Flood(uint64_t hops, const NodeSet& sources,
                         const NodeSet& targets) {
  NodeSet reached(net_.size());
  net_.Run("flood", FloodWithParents{hops},
           {.budget = hops, .participants = region_, .starters = &sources},
           arrivals_, reached);
  reached &= targets;
  net_.Run("mark-paths", MarkPaths{hops, static_cast<uint32_t>(hops_.size())},
           {.budget = hops, .starters = &reached}, std::as_const(arrivals_),
           std::as_const(reached), links_, linked_);
  hops_.push_back(hops);
  return reached;
}

void Knockouts::Label(const NodeSet& rulers) {
  net_.Local(
      "rule", &rulers,
      [](auto& node, NodeId& owner, List<NodeId> labels) {
        node.SetOutput(owner, node.id());
        AddLabel(labels, owner);
      },
      owners_, labels_);
  NodeSet fresh = rulers;  // Those whose owner is one of these.
  NodeSet sources(net_.size());
  for (auto flood = static_cast<uint32_t>(hops_.size()); flood-- > 0;) {
    net_.Local(
        "recall", &linked_,
        [flood](auto& /*node*/, std::span<const Link> links, Flag source) {
          const Link* link = LinkOf(links, flood);
          source = link != nullptr && link->parent == kNoPort;
        },
        std::as_const(links_), sources);
    sources &= fresh;
    net_.Run("label", PassOwner{hops_[flood], flood},
             {.budget = hops_[flood],
              .fragment = true,
              .participants = &linked_,
              .starters = &sources},
             std::as_const(links_), owners_, labels_, fresh);
  }
}

}  // namespace lockstep
