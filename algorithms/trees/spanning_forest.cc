#include <utility>

#include <lockstep/algorithms/trees/spanning_forest.h>

namespace lockstep {

Forest SpanningForest(Network& net, const SpanningTree& tree) {
  ForestDraft draft(net.size());
  PerNode<uint32_t> heights(net.size());
  // No two of these trees meet, so they need no names.
  const auto sit = [](auto& /*node*/, const TreePlace& own, PlaceDraft place,
                      uint32_t& height) {
    if (!own.root_is_candidate) return;
    const SeatPlan plan = {{0, own.depth}, own.parent};
    place.Take({&plan, 1});
    height = own.height;
  };
  net.Local("sit", nullptr, sit, tree, draft, heights);
  Forest forest(net, std::move(draft),
                {.depth = net.knowledge().nodes, .congestion = 1});
  forest.SetComponentDepths(std::move(heights));
  net.KeepTimeByComponent();
  return forest;
}

}  // namespace lockstep
