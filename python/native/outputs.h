// An algorithm's output as bytes, from which Python makes its arrays.
#pragma once

#include <optional>

#include <lockstep/engine/plugin/output.h>

#include "bridge.h"

namespace lockstep::python {

// The nodes of a set, and both ends of each edge of a set of edges.
std::optional<py::bytearray> MembersOf(const Output& output);
std::optional<py::bytearray> EdgesOf(const Output& output);

// Each column as its name, its kind and its bytes.
py::list ColumnsOf(const Output& output);

}  // namespace lockstep::python
