// Trees that may overlap, as the nodes know them: spanning trees, Steiner trees
// and the BFS trees around a sparse set. Whether a node is a member of a tree
// or only relays in it is the caller's business.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include <lockstep/engine/model/lists.h>
#include <lockstep/engine/runtime/network.h>

namespace lockstep {

// A node's part in one tree.
struct Seat {
  NodeId tree;
  // One more than the parent's. A root need not be at 0.
  uint32_t level;
};

struct SeatPlan {
  Seat seat;
  Port parent;  // kNoPort at the root.
};

// One port in use. Both ends of an edge list the trees that run up it in the
// same order, so a message can name a tree by its position.
struct Branch {
  Port port;
  uint32_t seats_end;     // Of the seats whose parent is behind this port.
  uint32_t children_end;  // Of the entries in `children` for this port.
};

// All that one node knows about the forest.
struct Place {
  std::span<const Seat> seats;       // Grouped by parent, with the roots last.
  std::span<const Branch> branches;  // By port.
  std::span<const uint32_t> children;  // Seats, once for each child in them.

  uint32_t SeatsBegin(size_t branch) const {
    return branch == 0 ? 0 : branches[branch - 1].seats_end;
  }
  std::span<const uint32_t> Children(size_t branch) const {
    const uint32_t begin = branch == 0 ? 0 : branches[branch - 1].children_end;
    return children.subspan(begin, branches[branch].children_end - begin);
  }
  // The position in `children` of a reference to one of its elements.
  size_t ChildIndex(const uint32_t& seat) const {
    return &seat - children.data();
  }
  uint32_t first_root() const { return SeatsBegin(branches.size()); }

  size_t BranchAt(Port port) const {
    if (port < branches.size() && branches[port].port == port) return port;
    return std::partition_point(
               branches.begin(), branches.end(),
               [=](const Branch& b) { return b.port < port; }) -
           branches.begin();
  }
  // branches.size() for a root.
  size_t ParentBranch(uint32_t seat) const {
    return std::partition_point(
               branches.begin(), branches.end(),
               [=](const Branch& b) { return b.seats_end <= seat; }) -
           branches.begin();
  }
  Port Parent(uint32_t seat) const {
    return seat < first_root() ? branches[ParentBranch(seat)].port : kNoPort;
  }
};

// A node's place while the forest is being built.
struct PlaceDraft {
  List<Seat> seats;
  List<Branch> branches;

  // Takes its seats, in increasing order of their parents' ports. The number
  // of its ports, if given, saves memory in a dense forest.
  void Take(std::span<const SeatPlan> plans, uint32_t ports = 0) const;
};

class ForestDraft {
 public:
  explicit ForestDraft(NodeIndex nodes) : seats_(nodes), branches_(nodes) {}

  struct View {
    PerNodeList<Seat>::View seats;
    PerNodeList<Branch>::View branches;
    PlaceDraft At(NodeIndex node) const {
      return {seats.At(node), branches.At(node)};
    }
  };
  friend View ViewOf(ForestDraft& draft) {
    return {ViewOf(draft.seats_), ViewOf(draft.branches_)};
  }

 private:
  friend class Forest;
  PerNodeList<Seat> seats_;
  PerNodeList<Branch> branches_;
};

// A step that is passed a Forest receives its Place.
class Forest {
 public:
  // What every node knows about all the trees.
  struct Bounds {
    uint64_t depth;       // No seat has a higher level.
    uint64_t congestion;  // The most trees that run up one edge.
  };

  // In kStars, every root has all its neighbours as its only children, and so
  // needs no telling.
  enum class Shape { kAny, kStars };

  // Tells the parents of their children, in one exchange of `congestion` IDs.
  // A node may have only one seat in a tree.
  Forest(Network& net, ForestDraft draft, Bounds bounds,
         Shape shape = Shape::kAny);

  // Lets each component keep time by a depth of its own, which all its nodes
  // must know. bounds().depth becomes the deepest, which only sets the charge.
  void SetComponentDepths(PerNode<uint32_t> depths);

  const Bounds& bounds() const { return bounds_; }
  bool shared() const { return bounds_.congestion > 1; }

  // The depth by which a node keeps time, as a local.
  struct Depths {
    const uint32_t* own;
    uint64_t common;
    uint64_t At(NodeIndex node) const {
      return own != nullptr ? own[node] : common;
    }
    friend Depths ViewOf(const Depths& depths) { return depths; }
  };
  Depths depths() const { return {depths_.Collect().data(), bounds_.depth}; }

  struct View {
    PerNodeList<Seat>::ConstView seats;
    PerNodeList<Branch>::ConstView branches;
    PerNodeList<uint32_t>::ConstView children;
    Place At(NodeIndex node) const {
      return {seats.At(node), branches.At(node), children.At(node)};
    }
    void Prefetch(NodeIndex node, bool rows) const {
      seats.Prefetch(node, rows);
      branches.Prefetch(node, rows);
      children.Prefetch(node, rows);
    }
  };
  friend View ViewOf(const Forest& forest) {
    return {ViewOf(forest.seats_), ViewOf(forest.branches_),
            ViewOf(forest.children_)};
  }
  // One node's place, for collecting outputs between phases.
  Place Collect(NodeIndex node) const { return ViewOf(*this).At(node); }

 private:
  Bounds bounds_;
  PerNodeList<Seat> seats_;
  PerNodeList<Branch> branches_;
  PerNodeList<uint32_t> children_;
  PerNode<uint32_t> depths_;
};

}  // namespace lockstep
