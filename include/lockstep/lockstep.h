// Running algorithms: Graph, NodeSet, Generate, GraphFromEdges, FindAlgorithm
// and RunAlgorithm, with their options and results. Link lockstep::algorithms.
#pragma once

#include <lockstep/engine/graph/build.h>
#include <lockstep/engine/graph/generators.h>
#include <lockstep/engine/plugin/run.h>
