#include <algorithm>

#include <lockstep/engine/graph/graph.h>

namespace lockstep {

Graph::Graph(Buffer<ArcIndex> offsets, Buffer<NodeIndex> targets, Labels labels)
    : offsets_(std::move(offsets)),
      targets_(std::move(targets)),
      labels_(std::move(labels)) {
  for (NodeIndex node = 0; node < nodes(); ++node) {
    max_degree_ = std::max(max_degree_, degree(node));
  }
}

}  // namespace lockstep
