#include <span>

#include <lockstep/algorithms/trees/rooted_forest.h>
#include <lockstep/engine/plugin/output.h>

namespace lockstep {
namespace {

struct GreetParent {
  using Message = bool;
  static auto widths(const Knowledge& /*known*/) { return Widths(1); }

  static void Step(auto& node, Port given, Port& parent, List<Port> children) {
    if (node.step() == 0) {
      parent = given == Column::kSelf ? kNoPort : given;
      if (parent != kNoPort) node.Send(parent, true);
    }
    for (const auto mail : node.inbox()) children.PushBack(mail.port);
  }
};

struct CopyFromRoot {
  using Message = uint64_t;
  uint32_t bits;

  auto widths(const Knowledge& /*known*/) const { return Widths(bits); }

  void Step(auto& node, Port parent, std::span<const Port> children,
            uint64_t value, uint64_t& result, uint32_t& awaited) const {
    if (parent == kNoPort) {
      RequireFit(node, value, bits);
      result = value;
    }
    awaited = parent != kNoPort && !node.has_mail() ? 1 : 0;
    if (awaited != 0) return;
    for (const auto mail : node.inbox()) result = mail.message;
    for (const Port child : children) node.Send(child, result);
  }
};

// A node speaks once it has heard all its children.
struct FoldToRoot {
  using Message = uint64_t;
  TreeFold fold;

  auto widths(const Knowledge& /*known*/) const { return Widths(fold.bits); }

  void Step(auto& node, Port parent, std::span<const Port> children,
            uint64_t value, uint64_t& result, uint32_t& awaited) const {
    if (node.step() == 0) {
      RequireFit(node, value, fold.bits);
      result = value;
      awaited = static_cast<uint32_t>(children.size());
    }
    for (const auto mail : node.inbox()) {
      result = fold(result, mail.message);
      --awaited;
    }
    if (awaited == 0 && parent != kNoPort) node.Send(parent, result);
  }
};

}  // namespace

RootedForest::RootedForest(const QuietDetector& detector,
                           const PerNode<Port>& parents,
                           const NodeSet& participants)
    : detector_(detector),
      participants_(detector.OnTrees(participants)),
      parents_(detector.net().size()),
      children_(detector.net().size()) {
  detector.net().Run("greet-parent", GreetParent{},
                     {.budget = 1, .participants = &participants_}, parents,
                     parents_, children_);
}

PerNode<uint64_t> RootedForest::Broadcast(std::string_view name,
                                          const PerNode<uint64_t>& values,
                                          uint32_t bits) const {
  CheckCastBits(bits);
  PerNode<uint64_t> results(detector_.net().size());
  PerNode<uint32_t> awaited(detector_.net().size());
  detector_.Run(name, CopyFromRoot{bits}, participants_, parents_, children_,
                values, results, awaited);
  RefuseCycles(name, awaited);
  return results;
}

PerNode<uint64_t> RootedForest::Gather(std::string_view name, TreeFold fold,
                                       const PerNode<uint64_t>& values) const {
  CheckCastBits(fold.bits);
  PerNode<uint64_t> results(detector_.net().size());
  PerNode<uint32_t> awaited(detector_.net().size());
  detector_.Run(name, FoldToRoot{fold}, participants_, parents_, children_,
                values, results, awaited);
  RefuseCycles(name, awaited);
  return results;
}

void RootedForest::RefuseCycles(std::string_view name,
                                const PerNode<uint32_t>& awaited) const {
  const Scope phase = detector_.net().Phase(name);
  detector_.net().Local(
      "", &participants_,
      [](auto& node, uint32_t count) {
        node.Require(count == 0, "has no root: its parents lead into a cycle");
      },
      awaited);
}

}  // namespace lockstep
