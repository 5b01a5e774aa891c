#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <lockstep/engine/graph/weights.h>
#include <lockstep/engine/plugin/survivors.h>

namespace lockstep::internal {
namespace {

Graph WithoutEdgesOf(const Graph& graph, const NodeSet& crashed) {
  Buffer<ArcIndex> offsets(graph.nodes() + size_t{1});
  CountedVector<NodeIndex> targets;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    for (const NodeIndex other : graph.neighbors(node)) {
      if (!crashed.Contains(node) && !crashed.Contains(other))
        targets.push_back(other);
    }
    offsets[node + size_t{1}] = targets.size();
  }
  return {std::move(offsets), Buffer<NodeIndex>::CopyOf(targets),
          graph.labels()};
}

// Whether the verifier may read something by port, which would not fit a graph
// with fewer edges.
bool ReadsPorts(const Algorithm& algorithm) {
  return algorithm.weights != WeightKind::kNone ||
         std::ranges::count(algorithm.inputs, InputColumn::Kind::kPort,
                            &InputColumn::kind) != 0;
}

Buffer<bool> MarksIn(const Graph& graph, const EdgeSet& edges) {
  Buffer<bool> marks(graph.arcs());
  for (const auto& [low, high] : edges.pairs)
    marks[FindArc(graph, low, high)] = marks[FindArc(graph, high, low)] = true;
  return marks;
}

// A verifier that does not count can still tell none from some.
uint64_t ViolationsOf(const Verdict& verdict) {
  for (const char* name : {"violations", "wrong_nodes"}) {
    const Value& value = FindFigure(verdict.measured, name);
    if (const auto* count = std::get_if<uint64_t>(&value)) return *count;
  }
  return verdict.failure.empty() ? 0 : 1;
}

}  // namespace

uint64_t KeepSurvivorsOutput(const Graph& graph, const NodeSet& crashed,
                             Output& output) {
  if (output.set) *output.set -= crashed;
  for (const NodeIndex node : crashed.Members()) {
    for (Column& column : output.columns) {
      if (!column.values.empty()) column.values[node] = Column::kNone;
      if (!column.wide.empty()) column.wide[node] = Column::kNoWide;
      if (!column.reals.empty()) column.reals[node] = Column::kNoReal;
    }
  }
  if (!output.edges) return 0;
  Buffer<bool>& marks = output.edges->marks;
  NodeSet mistaken(graph.nodes());
  ArcIndex arc = 0;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    for (const NodeIndex other : graph.neighbors(node)) {
      bool& mark = marks[arc++];
      if (crashed.Contains(node) || crashed.Contains(other)) mark = false;
      if (!mark || marks[FindArc(graph, other, node)]) continue;
      mark = false;
      mistaken.Insert(node);
    }
  }
  return mistaken.Count();
}

Verdict VerifySurvivors(const Algorithm& algorithm, const Evidence& evidence,
                        Output& output, const NodeSet& crashed,
                        uint64_t half_marked) {
  std::optional<Graph> cut;
  if (!crashed.Empty() && !ReadsPorts(algorithm))
    cut.emplace(WithoutEdgesOf(evidence.graph, crashed));
  const Graph& graph = cut ? *cut : evidence.graph;
  const NodeSet subset = evidence.input.subset - crashed;
  const Input input = {evidence.input.knowledge, evidence.input.arguments,
                       subset, evidence.input.given};
  if (output.edges) output.edges->marks = MarksIn(graph, *output.edges);
  Verdict verdict = algorithm.verify(
      {graph, evidence.ids, input, evidence.guarantee, output});
  if (output.edges)
    output.edges->marks = MarksIn(evidence.graph, *output.edges);

  const uint64_t violations = ViolationsOf(verdict) + half_marked;
  std::erase_if(verdict.measured, [](const Figure& figure) {
    return figure.name == "violations";
  });
  verdict.measured.push_back({"violations", violations});
  if (verdict.failure.empty() && half_marked != 0)
    verdict.failure = "an edge is marked at only one of its ends";
  return verdict;
}

}  // namespace lockstep::internal
