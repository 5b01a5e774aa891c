// Runs and audits: keywords and arrays go into a request of bench/experiment.
#pragma once

#include "bridge.h"

namespace lockstep::python {

inline constexpr experiment::Uses kRunUses =
    experiment::kForGraph | experiment::kForRun | experiment::kForFiles;

void BindRuns(py::module_& module);

}  // namespace lockstep::python
