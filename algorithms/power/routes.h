// The fixed order in which the records of a Q-message cross each edge.
//
// A record (q_message.h) climbs from its sender to the root of its receiver's
// tree, so the same senders always pass through a given seat of that tree. They
// are put in a row: first the node itself if it is a member, and then the rows
// of its children, by port. For example, a member with two children whose rows
// have 2 and 3 senders has a row of 6, in which the second child's senders have
// the positions 3 to 5. A relay only needs these lengths to pass a record on in
// its proper position, so no record has to name its sender.
//
// Model:  CONGEST, deterministic.
// Rounds: s steps for trees of depth s. With at most P members within s - 1
//         hops of a node, a message holds up to P lengths of at most P each.
#pragma once

#include <cstdint>

#include <lockstep/algorithms/trees/seat_values.h>

namespace lockstep {

// What one node knows of the rows. A child is named by its index in
// Place::children().
class RouteTable {
 public:
  RouteTable(SeatCells cells, size_t seats, bool member)
      : cells_(cells), seats_(seats), own_(member ? 1 : 0) {}

  // The length of the row at a seat that is not a root.
  uint32_t Senders(uint32_t seat) const { return own_ + Cell(seat); }
  // The length of a child's row.
  uint32_t SendersVia(size_t child) const { return Cell(seats_ + 2 * child); }
  // Where a child's row starts in this node's, unless this node is the root.
  uint32_t StartOf(size_t child) const {
    return own_ + Cell(seats_ + 2 * child + 1);
  }

  void SetSendersVia(size_t child, uint32_t senders) const {
    cells_.Set(seats_ + 2 * child, senders);
  }
  // Puts a child's row at the end of the row of `seat`.
  void Append(uint32_t seat, size_t child) const {
    cells_.Set(seats_ + 2 * child + 1, Cell(seat));
    cells_.Set(seat, Cell(seat) + SendersVia(child));
  }

 private:
  uint32_t Cell(size_t index) const {
    return static_cast<uint32_t>(cells_.Get(index));
  }

  SeatCells cells_;
  size_t seats_;
  uint32_t own_;
};

// A step that is passed the Routes receives its node's RouteTable.
class Routes {
 public:
  // `trees` are the neighbourhoods of `members` (neighborhoods.h). Both must
  // outlive this.
  Routes(Network& net, const Forest& trees, const NodeSet& members);

  // The rounds that the constructor takes.
  static Rounds Duration(const Knowledge& known, const Forest::Bounds& bounds);

  struct View {
    Forest::View trees;
    internal::BoolView members;
    uint64_t width;
    SeatCells::Home* homes;
    WordStore* store;

    RouteTable At(NodeIndex node) const {
      const Place place = trees.At(node);
      const size_t cells = place.seats.size() + 2 * place.children().size();
      return {{homes[node], *store, cells, width},
              place.seats.size(),
              members.At(node)};
    }
    void Prefetch(NodeIndex node, bool rows) const {
      if (!rows) internal::PrefetchLine(homes + node);
    }
  };
  friend View ViewOf(Routes& routes) {
    return {ViewOf(routes.trees_), ViewOf(routes.members_), routes.width_,
            routes.homes_.data(), &routes.store_};
  }

 private:
  const Forest& trees_;
  const NodeSet& members_;
  uint64_t width_;
  Buffer<SeatCells::Home> homes_;
  WordStore store_;
};

}  // namespace lockstep
