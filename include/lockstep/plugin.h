// Writing algorithms: Network, the node API, Algorithm, Registration,
// PhaseNotes and FaultRefusal. Link lockstep::engine.
#pragma once

#include <lockstep/engine/plugin/algorithm.h>
#include <lockstep/engine/plugin/fault_refusal.h>
#include <lockstep/engine/plugin/phase_notes.h>
#include <lockstep/engine/runtime/network.h>
