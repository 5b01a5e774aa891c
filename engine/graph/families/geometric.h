// The geometry behind "geometric:n=N,d=D,seed=S", for drawing and checking.
#pragma once

#include <cstdint>

#include <lockstep/engine/graph/node_index.h>

namespace lockstep {

// A point of the unit square.
struct Point {
  double x;
  double y;
};

Point GeometricPoint(uint64_t seed, NodeIndex node);

// Two nodes are joined if they are closer than this. It allows for the border,
// so that the expected average degree is exactly `degree`.
double GeometricRadius(NodeIndex nodes, double degree);

}  // namespace lockstep
