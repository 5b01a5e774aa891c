// Writing algorithms: Network, the node API, Algorithm and Registration. Link
// lockstep::engine.
#pragma once

#include <lockstep/engine/plugin/algorithm.h>
#include <lockstep/engine/runtime/network.h>
