#include "outputs.h"

namespace lockstep::python {

std::optional<py::bytearray> MembersOf(const Output& output) {
  const auto& set = output.set;
  if (!set) return std::nullopt;
  return BytesOf(set->Members());
}

std::optional<py::bytearray> EdgesOf(const Output& output) {
  const auto& edges = output.edges;
  if (!edges) return std::nullopt;
  return BytesOf(edges->pairs);
}

py::list ColumnsOf(const Output& output) {
  py::list list;
  for (const Column& column : output.columns) {
    const auto add = [&](const char* kind, const auto& values) {
      list.append(py::make_tuple(column.name, kind, BytesOf(values)));
    };
    if (!column.reals.empty()) {
      add("real", column.reals);
    } else if (!column.wide.empty()) {
      add("wide", column.wide);
    } else {
      add(column.kind == Column::Kind::kNode ? "node" : "number",
          column.values);
    }
  }
  return list;
}

}  // namespace lockstep::python
