// The generators behind Generate. Each checks its parameters and the memory
// that it needs before it starts, and throws a Failure.
#pragma once

#include <lockstep/engine/graph/families/spec.h>
#include <lockstep/engine/graph/graph.h>

namespace lockstep::families {

Graph Path(const Spec& spec);
Graph Cycle(const Spec& spec);
Graph Star(const Spec& spec);
Graph Dumbbell(const Spec& spec);
Graph Clique(const Spec& spec);
Graph Tree(const Spec& spec);
Graph Grid(const Spec& spec);
Graph Torus(const Spec& spec);
Graph Hypercube(const Spec& spec);

Graph Gnm(const Spec& spec);
Graph Gnp(const Spec& spec);
Graph StochasticBlocks(const Spec& spec);
Graph RandomTree(const Spec& spec);
Graph SmallWorld(const Spec& spec);
Graph Hyperbolic(const Spec& spec);
Graph Regular(const Spec& spec);
Graph Geometric(const Spec& spec);
Graph PreferentialAttachment(const Spec& spec);
Graph Rmat(const Spec& spec);

}  // namespace lockstep::families
