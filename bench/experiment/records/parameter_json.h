#pragma once

#include <lockstep/bench/experiment/records/json.h>
#include <lockstep/engine/plugin/parameter.h>

namespace lockstep::experiment {

// A parameter's name, help, type, default and bounds, for programs to read.
JsonObject ParameterJson(const Parameter& parameter);

}  // namespace lockstep::experiment
