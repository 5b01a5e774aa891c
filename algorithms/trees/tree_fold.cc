#include <lockstep/algorithms/trees/tree_fold.h>
#include <lockstep/engine/base/failure.h>

namespace lockstep {
namespace {

// A node at depth d speaks in step h - d, just as its children's folds arrive.
struct FoldLevel {
  using Message = uint64_t;
  TreeFold fold;

  auto widths(const Knowledge& /*known*/) const { return Widths(fold.bits); }

  void Step(auto& node, const TreePlace& tree, uint64_t value,
            uint64_t& result) const {
    if (!tree.root_is_candidate) return;
    const uint64_t turn = tree.height - tree.depth;
    if (node.step() == 0) {
      RequireFit(node, value, fold.bits);
      result = value;
      if (turn != 0) return node.WakeAt(turn);
    }
    for (const auto mail : node.inbox()) result = fold(result, mail.message);
    if (tree.parent != kNoPort) node.Send(tree.parent, result);
  }
};

}  // namespace

void CheckCastBits(uint32_t bits) {
  if (bits == 0 || bits > 64)
    FailModel("a value that is cast on trees has from 1 to 64 bits");
}

PerNode<uint64_t> FoldByLevels(Network& net, std::string_view name,
                               const SpanningTree& trees, uint64_t height,
                               TreeFold fold, const PerNode<uint64_t>& values) {
  CheckCastBits(fold.bits);
  PerNode<uint64_t> results(net.size());
  net.Run(name, FoldLevel{fold}, {.budget = height, .fragment = true}, trees,
          values, results);
  return results;
}

}  // namespace lockstep
