#include <lockstep/algorithms/trees/until_quiet.h>

namespace lockstep {

NodeSet QuietDetector::OnTrees(const NodeSet& nodes) const {
  NodeSet kept(net_->size());
  net_->Local(
      "", &nodes,
      [](auto& /*node*/, const TreePlace& tree, Flag keeps) {
        keeps = tree.root_is_candidate;
      },
      *places_, kept);
  return kept;
}

namespace internal {

BitWriter& QuietWriter() {
  static thread_local BitWriter writer;
  return writer;
}

bool RingAlarms(List<uint64_t> alarms, uint64_t step) {
  const size_t before = alarms.size();
  while (!alarms.empty() && alarms[0] == step) {
    std::pop_heap(alarms.begin(), alarms.end(), std::greater<>());
    alarms.Resize(alarms.size() - 1);
  }
  return alarms.size() != before;
}

}  // namespace internal
}  // namespace lockstep
