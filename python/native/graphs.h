#pragma once

#include "bridge.h"

namespace lockstep::python {

void BindGraphs(py::module_& module);

}  // namespace lockstep::python
