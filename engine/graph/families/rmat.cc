// R-MAT: each edge picks a quadrant of the adjacency matrix, `scale` times
// over.
#include <lockstep/engine/graph/edge_chunks.h>
#include <lockstep/engine/graph/families/draws.h>
#include <lockstep/engine/graph/families/families.h>

namespace lockstep::families {
namespace {

// Four choices are made at once, in the 16-bit lanes of a word.
constexpr uint64_t kLanes = 0x0001000100010001;
constexpr uint64_t kLaneRange = 0x8000;

// The top bit of each lane: whether its 15 random bits reach `percent`.
constexpr uint64_t Reaches(uint64_t lanes, uint64_t percent) {
  const uint64_t threshold = (kLaneRange * percent + 50) / 100;
  return (lanes + (kLaneRange - threshold) * kLanes) & (kLaneRange * kLanes);
}

// The four top bits, side by side.
constexpr uint64_t Pack(uint64_t tops) { return tops * 0x200040008001 >> 60; }

}  // namespace

Graph Rmat(const Spec& spec) {
  const auto scale = static_cast<uint32_t>(spec.Whole("scale", 1, 31));
  const NodeIndex nodes = NodeIndex{1} << scale;
  const uint64_t edges = spec.Whole("factor", 1, 1000000) * nodes;
  const uint64_t key = Mix(spec.Seed(), 0);
  const uint64_t relabel_key = Mix(spec.Seed(), 1);
  spec.RequireRoomToBuild(nodes, edges);

  // Node 0, the likeliest hub, keeps its label, so that it is a useful source.
  const uint64_t zero = Scramble(0, scale, relabel_key);
  const auto relabel = [=](uint64_t node) {
    return static_cast<NodeIndex>(
        Scramble(node & (nodes - 1), scale, relabel_key) ^ zero);
  };
  const auto edge_at = [=](uint64_t i) {
    Draws draws(key, i);
    uint64_t row = 0;
    uint64_t column = 0;
    for (uint32_t level = 0; level < scale; level += 4) {
      // Graph500's probabilities: 57%, 19%, 19% and 5%.
      const uint64_t lanes = draws.Next() & ((kLaneRange - 1) * kLanes);
      const uint64_t bottom = Reaches(lanes, 76);
      const uint64_t right = Reaches(lanes, 57) ^ bottom ^ Reaches(lanes, 95);
      row = row << 4 | Pack(bottom);
      column = column << 4 | Pack(right);
    }
    return Edge{relabel(row), relabel(column)};
  };
  return BuildGraph(TabulateEdges(edges, edge_at), Labels(nodes)).graph;
}

}  // namespace lockstep::families
