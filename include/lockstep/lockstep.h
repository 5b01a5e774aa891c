// Running algorithms. Link lockstep::algorithms.
//
//   graphs       Graph, NodeSet, GraphFromEdges, GraphFromCsr, Generate
//   weights      WeightsFromEdges, RandomWeights
//   typed calls  MaximalIndependentSet, RulingSet, DeterministicRulingSet,
//                Color, Aggregate, CompactAggregate, LeavingOut
//   clusters     ClusterNumbers, CoarseGraph, WeightedCoarseGraph
//   by name      FindAlgorithm, RunAlgorithm
//
// with their options and results, and SetMemoryLimit.
#pragma once

#include <lockstep/algorithms/library/aggregates.h>
#include <lockstep/algorithms/library/colors.h>
#include <lockstep/algorithms/library/sets.h>
#include <lockstep/engine/base/memory.h>
#include <lockstep/engine/graph/build.h>
#include <lockstep/engine/graph/generators.h>
#include <lockstep/engine/graph/weights.h>
#include <lockstep/engine/plugin/run.h>
