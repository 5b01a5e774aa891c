#include "programs.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>

#include <lockstep/algorithms/verify/ruling_set.h>
#include <lockstep/engine/runtime/network.h>

#include "outputs.h"

namespace lockstep::python {
namespace {

// An Algorithm's functions are plain pointers, which carry no state.
thread_local const Scripted* newest_script = nullptr;

py::tuple KnowledgeTuple(const Knowledge& known) {
  return py::make_tuple(known.nodes, known.max_degree, known.id_bits,
                        known.bandwidth == kUnlimited
                            ? std::nullopt
                            : std::optional(known.bandwidth),
                        known.max_weight);
}

py::object CellOf(const InputColumn& column, const Input& input,
                  NodeIndex node) {
  if (column.kind == InputColumn::Kind::kReal) {
    return py::float_(input.Real(column).Collect()[node]);
  }
  return py::int_(input.Whole(column).Collect()[node]);
}

// What one node is told before the first round.
[[gnu::noinline]] py::tuple BirthOf(const Algorithm& algorithm,
                                    const Input& input, NodeIndex node) {
  py::list cells;
  for (const InputColumn& column : algorithm.inputs) {
    cells.append(CellOf(column, input, node));
  }
  py::list weights;
  if (algorithm.weights == WeightKind::kWhole) {
    for (const uint64_t weight : input.WholeWeights().Collect(node))
      weights.append(weight);
  } else if (algorithm.weights == WeightKind::kReal) {
    for (const double weight : input.RealWeights().Collect(node))
      weights.append(weight);
  }
  return py::make_tuple(input.subset.Contains(node), cells, weights);
}

// Where the driver keeps a node's state.
struct StateSlot {
  NodeIndex index;
};

// A message crosses as its bytes, lowest first.
struct ScriptProgram {
  using Message = Payload;
  py::handle step;
  uint64_t bits;

  uint64_t max_bits(const Knowledge& /*known*/) const { return bits; }

  // Out of line, or the round loop would take in all of pybind11.
  [[gnu::noinline]] void Step(auto& node, const StateSlot& slot) const {
    py::list inbox;
    for (const auto [port, payload] : node.inbox()) {
      std::string bytes;
      for (BitReader reader(payload); !reader.done();) {
        bytes.push_back(static_cast<char>(reader.Get(8)));
      }
      inbox.append(py::make_tuple(port, py::bytes(bytes)));
    }
    using Send = std::pair<std::optional<Port>, std::string>;
    const auto [sends, alarms, has_output, halts, wakes_in] =
        py::cast<std::tuple<std::vector<Send>, std::vector<uint64_t>, bool,
                            bool, std::optional<uint64_t>>>(
            Call(step, py::make_tuple(slot.index, node.step(), inbox,
                                      RandomStream(node.random()))));
    for (const auto& [port, bytes] : sends) {
      BitWriter& writer = node.Compose();
      for (const char byte : bytes) {
        writer.Put(static_cast<uint8_t>(byte),
                   std::min<uint64_t>(8, bits - writer.bits()));
      }
      port ? node.Send(*port, writer) : node.Broadcast(writer);
    }
    for (const uint64_t alarm : alarms) node.WakeAt(alarm);
    if (has_output) node.ConfirmOutput();
    if (wakes_in) node.SleepUntil(*wakes_in);
    if (halts) node.Halt();
  }
};

template <class T>
Buffer<T> BufferOf(const py::buffer& values) {
  return Buffer<T>::CopyOf(ArrayView<T>(values).items());
}

Output OutputOf(const std::string& kind, const py::buffer& values,
                NodeIndex nodes) {
  Output output;
  if (kind == "set") {
    output.set.emplace(nodes);
    for (const NodeIndex node : BufferOf<NodeIndex>(values))
      output.set->Insert(node);
  } else if (kind == "edges") {
    output.edges = EdgeSet{BufferOf<bool>(values)};
  } else if (kind == "whole") {
    output.columns.push_back(Column::Wide("value", BufferOf<uint64_t>(values)));
  } else if (kind == "real") {
    output.columns.push_back(Column::Real("value", BufferOf<double>(values)));
  } else {
    output.columns.push_back(
        {"node", kind == "id" ? Column::Kind::kId : Column::Kind::kPort,
         BufferOf<uint32_t>(values)});
  }
  return output;
}

Figures FiguresOf(const py::dict& values) {
  Figures figures;
  for (const auto& [key, value] : values) {
    const auto name = key.cast<std::string>();
    if (value.is_none()) {
      figures.push_back({name, {}});
    } else if (py::isinstance<py::bool_>(value)) {
      figures.push_back({name, value.cast<bool>()});
    } else if (py::isinstance<py::str>(value)) {
      figures.push_back({name, value.cast<std::string>()});
    } else if (py::isinstance<py::int_>(value) && value >= py::int_(0)) {
      figures.push_back({name, value.cast<uint64_t>()});
    } else {
      figures.push_back(RealFigure(name, value.cast<double>()));
    }
  }
  return figures;
}

// A copy of an output for a verifier, which reads it as it would an Outcome.
struct OutputBytes {
  std::optional<py::bytearray> members;
  std::optional<py::bytearray> edges;
  py::list columns;
};

}  // namespace

Scripted::Scripted(py::object driver)
    : driver_(std::move(driver)), outer_(newest_script) {
  algorithm_.name = driver_.attr("name").cast<std::string>();
  algorithm_.takes_subset = driver_.attr("takes_subset").cast<bool>();
  algorithm_.weights =
      static_cast<WeightKind>(driver_.attr("weight_kind").cast<int>());
  const auto columns = driver_.attr("column_kinds")
                           .cast<std::vector<std::pair<std::string, int>>>();
  column_names_.reserve(columns.size());  // The columns point at them.
  for (const auto& [name, kind] : columns) {
    algorithm_.inputs.push_back({column_names_.emplace_back(name),
                                 static_cast<InputColumn::Kind>(kind)});
  }
  algorithm_.run = [](Network& net, const Input& input) {
    return newest_script->Run(net, input);
  };
  if (driver_.attr("has_guarantee").cast<bool>()) {
    algorithm_.guarantee = [](const Input& input) {
      return newest_script->Guarantee(input);
    };
  }
  if (algorithm_.guarantee != nullptr ||
      driver_.attr("has_verifier").cast<bool>()) {
    algorithm_.verify = [](const Evidence& evidence) {
      return newest_script->Verify(evidence);
    };
  }
  newest_script = this;
}

Scripted::~Scripted() { newest_script = outer_; }

Figures Scripted::parameters() const {
  return FiguresOf(driver_.attr("parameters"));
}

Figures Scripted::Guarantee(const Input& input) const {
  const auto [independence, domination] =
      Call(driver_.attr("guarantee"),
           py::make_tuple(KnowledgeTuple(input.knowledge)))
          .cast<std::pair<uint64_t, uint64_t>>();
  return {{"independence", independence}, {"domination", domination}};
}

Verdict Scripted::Verify(const Evidence& evidence) const {
  Verdict verdict;
  if (algorithm_.guarantee != nullptr) verdict = VerifyRulingSet(evidence);
  if (!verdict.failure.empty() || !driver_.attr("has_verifier").cast<bool>())
    return verdict;
  const Output& output = evidence.output;
  OutputBytes bytes = {MembersOf(output), EdgesOf(output), ColumnsOf(output)};
  verdict.failure =
      Call(driver_.attr("verify"), py::make_tuple(std::move(bytes)))
          .cast<std::string>();
  return verdict;
}

Output Scripted::Run(Network& net, const Input& input) const {
  Call(driver_.attr("begin"), py::make_tuple(KnowledgeTuple(net.knowledge())));
  PerNode<StateSlot> slots(net.size());
  for (NodeIndex node = 0; node < net.size(); ++node)
    slots.Collect()[node] = {node};
  const py::object start = driver_.attr("start");
  net.Local(
      "start", nullptr,
      [&](LocalNode& node, const StateSlot& slot) {
        Call(start, py::make_tuple(slot.index, node.id(), node.degree()) +
                        BirthOf(algorithm_, input, slot.index));
      },
      slots);

  const py::object step = driver_.attr("step");
  using Plan = std::tuple<std::string, uint64_t, uint64_t,
                          std::optional<uint64_t>, bool>;
  while (const auto plan =
             Call(driver_.attr("next_phase")).cast<std::optional<Plan>>()) {
    const auto& [name, namesakes, bits, budget, fragment] = *plan;
    const ScriptProgram program = {step, bits};
    const Schedule schedule = {.budget = budget, .fragment = fragment};
    if (namesakes == 0) {
      net.Run(name, program, schedule, slots);
    } else {
      const Scope fresh_draws = net.Iteration(namesakes);
      net.Run(name, program, schedule, slots);
    }
  }
  Output output = OutputOf(driver_.attr("output_kind").cast<std::string>(),
                           Call(driver_.attr("finish")), net.size());
  output.figures = FiguresOf(Call(driver_.attr("figures")));
  return output;
}

void BindPrograms(py::module_& module) {
  py::class_<OutputBytes>(module, "OutputBytes", py::module_local())
      .def("members", [](const OutputBytes& own) { return own.members; })
      .def("edges", [](const OutputBytes& own) { return own.edges; })
      .def("columns", [](const OutputBytes& own) { return own.columns; });
  py::class_<RandomStream>(module, "RandomStream", py::module_local())
      .def("bits",
           [](RandomStream& stream, uint32_t width) {
             return stream.Bits(std::clamp(width, 1U, 64U));
           })
      .def("below", &RandomStream::Below)
      .def("chance", &RandomStream::Chance);
}

}  // namespace lockstep::python
