// The verifiers. Each header of this folder checks one kind of output, seeing
// the whole graph. They share no code with the algorithms, and are built as a
// library that cannot link them. They measure distances with distances.h, and
// report what is wrong through this file.
#pragma once

#include <string>
#include <utility>

#include <lockstep/algorithms/verify/distances.h>
#include <lockstep/engine/plugin/algorithm.h>

namespace lockstep::verify {

// Counts the nodes whose output is wrong, and keeps the first as the witness.
class Faults {
 public:
  explicit Faults(const Graph& graph) : graph_(graph), wrong_(graph.nodes()) {}

  // `what` completes the sentence "node 7 ...".
  void Add(NodeIndex node, const std::string& what) {
    if (first_.empty()) first_ = "node " + Name(graph_, node) + " " + what;
    wrong_.Insert(node);
  }

  // Measures "wrong_nodes", and then `more`.
  Verdict Conclude(Figures more = {}) const {
    more.insert(more.begin(), {"wrong_nodes", wrong_.Count()});
    return {std::move(more), first_};
  }

 private:
  const Graph& graph_;
  NodeSet wrong_;
  std::string first_;
};

// The guarantee of an algorithm whose output is simply right or wrong.
inline Figures NoWrongNodes(const Input& /*input*/) {
  return {{"wrong_nodes", uint64_t{0}}};
}

}  // namespace lockstep::verify
