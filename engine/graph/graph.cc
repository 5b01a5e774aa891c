#include <algorithm>
#include <mutex>

#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/graph/graph.h>

namespace lockstep {

Graph::Graph(Buffer<ArcIndex> offsets, Buffer<NodeIndex> targets, Labels labels)
    : offsets_(std::move(offsets)),
      targets_(std::move(targets)),
      labels_(std::move(labels)) {
  std::mutex mutex;
  ParallelFor(nodes(), 1 << 16, [&](size_t begin, size_t end) {
    uint32_t largest = 0;
    for (auto node = static_cast<NodeIndex>(begin); node < end; ++node) {
      largest = std::max(largest, degree(node));
    }
    const std::lock_guard lock(mutex);
    max_degree_ = std::max(max_degree_, largest);
  });
}

}  // namespace lockstep
