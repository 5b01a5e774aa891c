// Floods in which members of a set remove others, and the balls that result: a
// member that is knocked out passes its ball to the one whose flood reached it.
#pragma once

#include <cstdint>
#include <vector>

#include <lockstep/algorithms/trees/labeled_trees.h>

namespace lockstep {

class Knockouts {
 public:
  // With a `region`, only its nodes take part, so distances are measured in it.
  Knockouts(Network& net, const NodeSet* region);

  // Returns the targets within `hops` of a source, and marks the paths to them.
  // Takes 2 * hops rounds.
  NodeSet Flood(uint64_t hops, const NodeSet& sources, const NodeSet& targets);

  // Sends each ruler's ID back along the paths, the last flood first, to the
  // nodes of its ball and those between. May be called again, for new rulers,
  // after further floods.
  void Label(const NodeSet& rulers);

  // The nodes of all the marked paths, with their ends.
  const NodeSet& paths() const { return linked_; }
  // The ruler of each node's ball, or kNoLabel. Label sets it as an output.
  PerNode<NodeId>& owners() { return owners_; }
  // The rulers whose balls a node is in, or joins up: at most one per flood.
  const PerNodeList<NodeId>& labels() const { return labels_; }

  // A node's part in the paths of one flood.
  struct Link {
    uint32_t flood;
    Port parent;  // kNoPort at the source.
    bool knocked_out;
  };
  struct Arrival {
    Port parent;
    uint32_t hop;
  };

 private:
  Network& net_;
  const NodeSet* region_;
  std::vector<uint64_t> hops_;  // Of each flood so far; the same at every node.
  PerNode<Arrival> arrivals_;
  PerNodeList<Link> links_;
  NodeSet linked_;
  PerNode<NodeId> owners_;
  PerNodeList<NodeId> labels_;
};

}  // namespace lockstep
