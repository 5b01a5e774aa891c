// Graphs in which each pair of nodes is joined independently: G(n, p), and the
// stochastic block model. Instead of tossing a coin for every pair, a node
// draws how many pairs to skip before its next edge, so the time follows the
// edges.
#include <algorithm>
#include <cmath>
#include <vector>

#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/families/draws.h>
#include <lockstep/engine/graph/families/families.h>

namespace lockstep::families {
namespace {

// Joins `node` to each of the nodes from `first` up to `end` with that chance.
void JoinByChance(NodeIndex node, uint64_t first, uint64_t end, double chance,
                  Draws& draws, EdgeAppender& edges) {
  if (chance == 0) return;
  const double log_miss = std::log1p(-chance);
  for (uint64_t other = first; other < end; ++other) {
    const double skipped = std::log(draws.Uniform()) / log_miss;
    if (skipped >= static_cast<double>(end - other)) return;
    other += static_cast<uint64_t>(skipped);
    edges.Add({node, static_cast<NodeIndex>(other)});
  }
}

// Node v is in block floor(v * blocks / nodes).
Graph BlockGraph(const Spec& spec, uint64_t nodes, uint64_t blocks,
                 double within, double between) {
  const uint64_t key = Mix(spec.Seed(), 0);
  const auto n = static_cast<double>(nodes);
  const double size = n / static_cast<double>(blocks);
  const double degree = std::max(size - 1, 0.0) * within + (n - size) * between;
  spec.RequireRoomToBuild(nodes, static_cast<uint64_t>(n * degree / 2));

  std::vector<EdgeAppender> found(ThreadCount());
  ParallelFor(nodes, 1024, [&](size_t begin, size_t end) {
    EdgeAppender& edges = found[ThreadIndex()];
    for (auto node = static_cast<NodeIndex>(begin); node < end; ++node) {
      Draws draws(key, node);
      const uint64_t next_block =
          CeilDiv((node * blocks / nodes + 1) * nodes, blocks);
      JoinByChance(node, node + 1, next_block, within, draws, edges);
      JoinByChance(node, next_block, nodes, between, draws, edges);
    }
  });
  EdgeChunks chunks;
  for (EdgeAppender& edges : found) edges.MoveTo(chunks);
  return BuildGraph(std::move(chunks), Labels(static_cast<NodeIndex>(nodes)))
      .graph;
}

}  // namespace

Graph Gnp(const Spec& spec) {
  const uint64_t nodes = spec.Whole("n", 0, kMaxNodes);
  return BlockGraph(spec, nodes, 1, spec.Real("p", 1), 0);
}

Graph StochasticBlocks(const Spec& spec) {
  const uint64_t nodes = spec.Whole("n", 1, kMaxNodes);
  const uint64_t blocks = spec.Whole("blocks", 1, nodes);
  const double within = spec.Real("p", 1);
  return BlockGraph(spec, nodes, blocks, within, spec.Real("q", 1));
}

}  // namespace lockstep::families
