// Trees that may overlap, as the nodes know them: spanning trees, the trees of
// clusters, and the BFS trees around a sparse set.
//
// A node's part in one tree is a seat. All its seats, with their parents and
// children, are its place, and the places of all nodes make a Forest. Whether a
// node is a member of a tree or only relays in it is the caller's business.
//
// In this folder, spanning_tree.h and labeled_trees.h grow trees. seat_values.h
// keeps a number at each seat, and pipeline.h sends such numbers down the trees
// or adds them up, in the format of chunks.h. bulk.h moves longer messages.
#pragma once

#include <cstdint>
#include <span>

#include <lockstep/algorithms/trees/packed.h>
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
  uint32_t children_end;  // Of the entries in children() for this port.
};

// How a node keeps its place. It picks each width to fit its own numbers.
struct PackedPlace {
  uint64_t* seats;  // All the trees, and then all the levels.
  uint64_t* links;  // The three numbers of each branch, and then the children.
  uint32_t seat_count;
  uint32_t first_root;
  uint32_t branch_count;
  uint8_t tree_bits;
  uint8_t level_bits;
  uint8_t link_bits;
};

// All that one node knows about the forest.
class Place {
 public:
  struct Seats {
    PackedNumbers trees;
    PackedNumbers levels;

    size_t size() const { return trees.size(); }
    bool empty() const { return trees.empty(); }
    Seat operator[](size_t i) const { return {trees[i], levels[i]}; }
    IndexIterator<Seats> begin() const { return {this, 0}; }
    IndexIterator<Seats> end() const { return {this, size()}; }
  };
  struct Branches {
    PackedNumbers numbers;

    size_t size() const { return numbers.size() / 3; }
    Branch operator[](size_t i) const {
      return {numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]};
    }
    IndexIterator<Branches> begin() const { return {this, 0}; }
    IndexIterator<Branches> end() const { return {this, size()}; }
  };

  explicit Place(const PackedPlace& own)
      : seats({{own.seats, 0, own.tree_bits, own.seat_count},
               {own.seats, uint64_t{own.seat_count} * own.tree_bits,
                own.level_bits, own.seat_count}}),
        branches({{own.links, 0, own.link_bits, size_t{3} * own.branch_count}}),
        first_root_(own.first_root) {}

  Seats seats;        // Grouped by parent, with the roots last.
  Branches branches;  // By port.

  uint32_t first_root() const { return first_root_; }
  uint32_t SeatsBegin(size_t branch) const {
    return branch == 0 ? 0 : branches[branch - 1].seats_end;
  }

  // The index in children() of the first child behind a branch.
  uint32_t ChildrenBegin(size_t branch) const {
    return branch == 0 ? 0 : branches[branch - 1].children_end;
  }
  // Seats, once for each child in them: all, and those behind one branch.
  PackedNumbers children() const {
    return ChildrenBetween(0, ChildrenBegin(branches.size()));
  }
  PackedNumbers Children(size_t branch) const {
    return ChildrenBetween(ChildrenBegin(branch), ChildrenBegin(branch + 1));
  }

  size_t BranchAt(Port port) const {
    if (port < branches.size() && branches[port].port == port) return port;
    return FirstBranch([=](Branch branch) { return branch.port >= port; });
  }
  // branches.size() for a root.
  size_t ParentBranch(uint32_t seat) const {
    return FirstBranch([=](Branch branch) { return branch.seats_end > seat; });
  }
  Port Parent(uint32_t seat) const {
    return seat < first_root() ? branches[ParentBranch(seat)].port : kNoPort;
  }

 private:
  PackedNumbers ChildrenBetween(size_t begin, size_t end) const {
    const size_t first = branches.numbers.size();
    return branches.numbers.Between(first + begin, first + end);
  }
  // A binary search.
  size_t FirstBranch(const auto& is_reached) const {
    size_t low = 0;
    for (size_t high = branches.size(); low < high;) {
      const size_t middle = (low + high) / 2;
      is_reached(branches[middle]) ? high = middle : low = middle + 1;
    }
    return low;
  }

  uint32_t first_root_;
};

// A node's place while the forest is being built.
class PlaceDraft {
 public:
  PlaceDraft(PackedPlace& own, WordStore& store) : own_(own), store_(store) {}

  // Takes its seats, in increasing order of their parents' ports.
  void Take(std::span<const SeatPlan> plans) const;

  // For the Forest, which adds the children.
  Place place() const { return Place(own_); }
  void Link(std::span<const Branch> branches,
            std::span<const uint32_t> children) const;

 private:
  PackedPlace& own_;
  WordStore& store_;
};

class ForestDraft {
 public:
  explicit ForestDraft(NodeIndex nodes) : places_(nodes) {}

  struct View {
    PackedPlace* places;
    WordStore* store;
    PlaceDraft At(NodeIndex node) const { return {places[node], *store}; }
  };
  friend View ViewOf(ForestDraft& draft) {
    return {draft.places_.data(), &draft.store_};
  }

 private:
  friend class Forest;
  Buffer<PackedPlace> places_;
  WordStore store_;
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
    const PackedPlace* places;
    Place At(NodeIndex node) const { return Place(places[node]); }
    void Prefetch(NodeIndex node, bool rows) const {
      if (!rows) return internal::PrefetchLine(places + node);
      internal::PrefetchLine(places[node].seats);
      internal::PrefetchLine(places[node].links);
    }
  };
  friend View ViewOf(const Forest& forest) { return {forest.places()}; }
  // One node's place, for collecting outputs between phases.
  Place Collect(NodeIndex node) const { return ViewOf(*this).At(node); }

 private:
  const PackedPlace* places() const { return nodes_.places_.data(); }

  Bounds bounds_;
  ForestDraft nodes_;
  PerNode<uint32_t> depths_;
};

}  // namespace lockstep
