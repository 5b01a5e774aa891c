#include <utility>
#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/algorithms/verify/deliveries.h>
#include <lockstep/algorithms/verify/faults.h>
#include <lockstep/algorithms/verify/ruling_set.h>

namespace lockstep {

Verdict VerifyDeliveries(const Evidence& evidence, const DeliveryTask& task) {
  const Graph& graph = evidence.graph;
  const Output& output = evidence.output;
  if (!output.set || output.columns.size() != 1)
    return {.failure = "the output is not a set with a column of sums"};
  NodeSet candidates(graph.nodes());
  for (const NodeIndex node : evidence.input.subset.Members()) {
    if (!task.from_leaves || graph.degree(node) == 1) candidates.Insert(node);
  }

  CountedVector<uint64_t> sums(graph.nodes());
  CountedVector<NodeIndex> last_sender(graph.nodes(), kNoNode);
  uint64_t deliveries = 0;
  std::vector<NodeIndex> queue;
  for (const NodeIndex sender : output.set->Members()) {
    queue = {sender};
    last_sender[sender] = sender;
    for (size_t hop = 0, head = 0; hop < task.k; ++hop) {
      for (const size_t end = queue.size(); head < end; ++head) {
        for (const NodeIndex node : graph.neighbors(queue[head])) {
          if (std::exchange(last_sender[node], sender) == sender) continue;
          queue.push_back(node);
          if (!task.to_everyone && !output.set->Contains(node)) continue;
          ++deliveries;
          sums[node] += uint64_t{evidence.id(sender)} * 65537 + 1 +
                        (task.to_everyone ? 0 : evidence.id(node));
        }
      }
    }
  }

  verify::Faults faults(graph);
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    const uint64_t expected = sums[node] % (uint64_t{1} << 31);
    const uint32_t sum = output.columns[0].values[node];
    if (sum != expected)
      faults.Add(node, absl::StrCat("has the sum ", sum, ", not ", expected));
  }
  Verdict verdict = faults.Conclude({{"deliveries", deliveries}});
  if (verdict.failure.empty()) {
    verdict.failure =
        CheckRulingSet(graph, *output.set, candidates, 1, task.k * (task.k - 1))
            .failure;
  }
  return verdict;
}

}  // namespace lockstep
