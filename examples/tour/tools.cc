// Small plugins, one for each of the tools. docs/tools.md quotes some.
#include <utility>

#include <lockstep/tools.h>

namespace {

using namespace lockstep;

// Each node learns the size of its component.
Output Sizes(Network& net, const Input& /*input*/) {
  ComponentTrees trees(net, NodeSet::All(net.size()));
  const uint32_t bits = BitsFor(net.knowledge().nodes);
  const PerNode<uint64_t> ones(net.size(), 1);
  const auto totals =
      trees.Broadcast("tell", trees.Sum("count", ones, bits), bits);
  PerNode<uint64_t> sizes(net.size());
  net.Local(
      "report", nullptr,
      [](auto& node, uint64_t total, uint64_t& size) {
        node.SetOutput(size, total);
      },
      totals, sizes);
  Output output;
  output.columns.push_back(Column::Wide("size", std::move(sizes).Release()));
  return output;
}

const Registration kSizes({.name = "sizes",
                           .takes_subset = false,
                           .run = Sizes});

// A wave from the subset. Each node notes the step in which it is reached.
struct Wave {
  using Message = Beep;
  void Step(auto& node, bool source, Flag reached, uint64_t& hops) const {
    if (reached || (node.step() == 0 && !source)) return;
    reached = true;
    hops = node.step();
    node.Broadcast({});
  }
};

// Each node learns how far from the subset any node of its component is.
Output Reach(Network& net, const Input& input) {
  ComponentTrees trees(net, input.subset);
  NodeSet reached(net.size());
  PerNode<uint64_t> hops(net.size());
  trees.RunUntilQuiet("wave", Wave{}, NodeSet::All(net.size()), input.subset,
                      reached, hops);
  const uint32_t bits = BitsFor(net.knowledge().nodes);
  const auto most =
      trees.Broadcast("tell", trees.Max("most", hops, bits), bits);
  PerNode<uint64_t> reach(net.size(), Column::kNoWide);
  net.Local(
      "report", &reached,
      [](auto& node, uint64_t known, uint64_t& own) {
        node.SetOutput(own, known);
      },
      most, reach);
  Output output;
  output.columns.push_back(Column::Wide("reach", std::move(reach).Release()));
  return output;
}

const Registration kReach({.name = "reach", .run = Reach});

// Each node gets a tag that is not 0, from a hash that is 0 for one ID in 4n.
Output Tags(Network& net, const Input& /*input*/) {
  ComponentTrees trees(net, NodeSet::All(net.size()));
  const uint64_t range = 4 * net.knowledge().nodes;
  PerNode<uint64_t> tags(net.size());
  trees.FixSeed(
      0, 1,
      [range](auto& node, SeedHash hash, uint64_t /*tag*/) {
        return hash(node.id()) % range == 0 ? 1U : 0U;
      },
      [range](auto& node, SeedHash hash, uint64_t& tag) {
        node.SetOutput(tag, hash(node.id()) % range);
      },
      tags);
  Output output;
  output.columns.push_back(Column::Wide("tag", std::move(tags).Release()));
  return output;
}

const Registration kTags({.name = "tags", .takes_subset = false, .run = Tags});

// The members of the subset that have no other within k hops.
Output Loners(Network& net, const Input& input) {
  PowerBeep beep(net, input.arguments.Get(kPower));
  const NodeSet heard = beep.Hear("beep", input.subset, input.subset);
  return {.set = net.Publish(input.subset - heard)};
}

const Registration kLoners({.name = "loners",
                            .parameters = {kPower},
                            .run = Loners});

struct CountMail {
  using Message = bool;
  auto widths(const Knowledge& /*known*/) const { return Widths(1); }
  void Step(auto& node, uint64_t& count) const {
    if (node.step() == 0) node.Broadcast(true);
    for ([[maybe_unused]] const auto mail : node.inbox())
      node.SetOutput(count, count + 1);
  }
};

// Each member counts the others within two hops, by a round on G^2[Q].
Output Crowds(Network& net, const Input& input) {
  PowerGraph square(net, input.subset, 2, net.knowledge().max_degree + 1);
  PerNode<uint64_t> others(net.size());
  square.net().Run("count", CountMail{}, {.budget = 1}, others);
  Output output;
  output.columns.push_back(Column::Wide("others", std::move(others).Release()));
  return output;
}

const Registration kCrowds({.name = "crowds", .run = Crowds});

}  // namespace
