#include <algorithm>
#include <cmath>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/base/real.h>
#include <lockstep/engine/base/text.h>
#include <lockstep/engine/graph/weights.h>
#include <lockstep/engine/plugin/given.h>

namespace lockstep {
namespace {

[[noreturn]] void FailCell(const InputColumn& column, const Graph& graph,
                           NodeIndex node, const std::string& what) {
  FailInput("the input " + Quoted(column.name) + " of node " +
            Quoted(graph.labels().Text(node)) + " " + what);
}

template <class T>
const std::vector<T>& CellsOf(const InputColumn& column,
                              const InputValues& values, const Graph& graph) {
  const auto* cells = std::get_if<std::vector<T>>(&values);
  if (cells == nullptr || cells->size() != graph.nodes()) {
    FailInput(absl::StrCat("the input ", Quoted(column.name), " must have one ",
                           std::is_same_v<T, double> ? "double" : "uint64_t",
                           " for each of the ", graph.nodes(), " nodes"));
  }
  return *cells;
}

PerNode<double> RealCells(const InputColumn& column, const InputValues& values,
                          const Graph& graph) {
  const auto& cells = CellsOf<double>(column, values, graph);
  PerNode<double> own(graph.nodes());
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    if (std::isinf(cells[node]) ||
        (std::isnan(cells[node]) && !column.may_be_empty)) {
      FailCell(column, graph, node,
               std::isnan(cells[node]) ? "is NaN, not a finite number"
                                       : "is infinite, not a finite number");
    }
    own.Collect()[node] = cells[node];
  }
  return own;
}

// A whole number as it is, and a node as its ID or its port.
uint64_t AsSeenBy(NodeIndex node, uint64_t value, const InputColumn& column,
                  const Graph& graph, std::span<const NodeId> ids) {
  if (value == Column::kNoWide) {
    if (!column.may_be_empty) FailCell(column, graph, node, "is missing");
    return value;
  }
  if (column.kind == InputColumn::Kind::kWhole) {
    if (value >= column.least && value <= column.most) return value;
    FailCell(column, graph, node,
             absl::StrCat("must be from ", column.least, " to ", column.most,
                          ", not ", value));
  }
  if (value >= graph.nodes()) FailCell(column, graph, node, "is no node");
  const auto other = static_cast<NodeIndex>(value);
  if (column.kind == InputColumn::Kind::kId)
    return ids.empty() ? other : ids[other];
  if (other == node) return Column::kSelf;
  const ArcIndex arc = FindArc(graph, node, other);
  if (arc == graph.arcs()) {
    FailCell(column, graph, node,
             "is " + Quoted(graph.labels().Text(other)) +
                 ", which is not its neighbour");
  }
  return arc - graph.offsets()[node];
}

void HandOverColumns(const Algorithm& algorithm, const Graph& graph,
                     std::span<const NodeId> ids,
                     std::span<const InputValues> inputs,
                     internal::Given& given, Knowledge& knowledge) {
  if (inputs.size() != algorithm.inputs.size()) {
    FailInput(absl::StrCat(algorithm.name, " takes ", algorithm.inputs.size(),
                           " columns of input, not ", inputs.size()));
  }
  InputRange range = {Column::kNoWide, 0};
  for (size_t i = 0; i < inputs.size(); ++i) {
    const InputColumn& column = algorithm.inputs[i];
    if (column.kind == InputColumn::Kind::kReal) {
      given.real[column.name] = RealCells(column, inputs[i], graph);
      continue;
    }
    const auto& cells = CellsOf<uint64_t>(column, inputs[i], graph);
    const auto own =
        (given.whole[column.name] = PerNode<uint64_t>(graph.nodes())).Collect();
    for (NodeIndex node = 0; node < graph.nodes(); ++node) {
      own[node] = AsSeenBy(node, cells[node], column, graph, ids);
      if (column.kind != InputColumn::Kind::kWhole ||
          own[node] == Column::kNoWide)
        continue;
      range = {std::min(range.least, own[node]),
               std::max(range.most, own[node])};
    }
  }
  knowledge.input_range = {std::min(range.least, range.most), range.most};
}

// Returns the largest magnitude.
double CheckWeights(WeightKind kind, const Graph& graph,
                    std::span<const double> weights) {
  if (weights.size() != graph.arcs()) {
    FailInput(absl::StrCat("there are ", weights.size(), " weights, but ",
                           graph.edges(), " edges need one at each end"));
  }
  double largest = 0;
  ArcIndex arc = 0;
  for (NodeIndex node = 0; node < graph.nodes(); ++node) {
    for (const NodeIndex other : graph.neighbors(node)) {
      const double weight = weights[arc++];
      const auto refuse = [&](const char* what) {
        FailInput("the weight " + RealText(weight) + " of the edge " +
                  Quoted(graph.labels().Text(node)) + " - " +
                  Quoted(graph.labels().Text(other)) + what);
      };
      if (!std::isfinite(weight)) refuse(" is not finite");
      if (kind == WeightKind::kWhole && (weight < 0 || weight >= kExactReals ||
                                         weight != std::floor(weight))) {
        refuse(" is not a whole number from 0 to 2^53 - 1");
      }
      if (other < node && weights[FindArc(graph, other, node)] != weight) {
        refuse(" differs from that at its other end");
      }
      largest = std::max(largest, std::abs(weight));
    }
  }
  return largest;
}

[[noreturn]] void FailNotGiven(const std::string& what) {
  FailModel("the algorithm reads " + what +
            ", but does not declare that, or was not given it");
}

}  // namespace

bool Input::has_columns() const {
  return given != nullptr && !(given->whole.empty() && given->real.empty());
}

const PerNode<uint64_t>& Input::Whole(const InputColumn& column) const {
  if (given == nullptr || !given->whole.contains(column.name)) {
    FailNotGiven("whole numbers from the input " + Quoted(column.name));
  }
  return given->whole.at(column.name);
}

const PerNode<double>& Input::Real(const InputColumn& column) const {
  if (given == nullptr || !given->real.contains(column.name)) {
    FailNotGiven("real numbers from the input " + Quoted(column.name));
  }
  return given->real.at(column.name);
}

const PerPort<uint64_t>& Input::WholeWeights() const {
  if (given == nullptr || !given->whole_weights) FailNotGiven("whole weights");
  return *given->whole_weights;
}

const PerPort<double>& Input::RealWeights() const {
  if (given == nullptr || !given->real_weights) FailNotGiven("real weights");
  return *given->real_weights;
}

namespace internal {

void CheckNeeds(const Algorithm& algorithm, const RunOptions& options) {
  if (options.inputs && algorithm.inputs.empty()) {
    FailInput("input", algorithm.name + " has no option " + Spell("input"));
  }
  if (!options.inputs && !algorithm.inputs.empty() &&
      !algorithm.inputs_optional) {
    std::string row = "label";
    for (const InputColumn& column : algorithm.inputs)
      row.append(" ").append(column.name);
    FailInput("input", algorithm.name + " needs " + Spell("input") +
                           ", with a row " + Quoted(row) + " for each node");
  }
  if (options.weights && algorithm.weights == WeightKind::kNone) {
    FailInput("weights", algorithm.name + " has no option " + Spell("weights"));
  }
  if (!options.weights && algorithm.weights != WeightKind::kNone) {
    FailInput("weights", algorithm.name + " needs " + Spell("weights") +
                             ": auto, a column or an attribute of the graph's "
                             "file, or random:1..100");
  }
}

Given HandOver(const Algorithm& algorithm, const Graph& graph,
               std::span<const NodeId> ids, const RunOptions& options,
               Knowledge& knowledge) {
  Given given;
  if (options.inputs) {
    HandOverColumns(algorithm, graph, ids, *options.inputs, given, knowledge);
  }
  if (!options.weights) return given;
  const std::span<const double> weights = *options.weights;
  const double largest =
      std::ceil(CheckWeights(algorithm.weights, graph, weights));
  knowledge.max_weight = largest < 0x1p64
                             ? static_cast<uint64_t>(std::max(largest, 1.0))
                             : ~uint64_t{0};
  if (algorithm.weights == WeightKind::kReal) {
    given.real_weights.emplace(graph.offsets(),
                               Buffer<double>::CopyOf(weights));
    return given;
  }
  Buffer<uint64_t> whole(weights.size());
  std::ranges::transform(weights, whole.begin(), [](double weight) {
    return static_cast<uint64_t>(weight);
  });
  given.whole_weights.emplace(graph.offsets(), std::move(whole));
  return given;
}

}  // namespace internal
}  // namespace lockstep
