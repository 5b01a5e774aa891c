#include <algorithm>

#include <lockstep/algorithms/power/routes.h>
#include <lockstep/algorithms/trees/chunks.h>

namespace lockstep {
namespace {

uint32_t RowLengthBits(const Forest::Bounds& bounds) {
  return std::clamp<uint32_t>(BitsFor(bounds.congestion), 1, 32);
}

// A seat at level l tells its parent the length of its row in step s - l, just
// as its children's lengths arrive. A message lists the seats of that level in
// the order that both ends of the edge know. One of only zeros is not sent.
struct MeasureRows {
  using Message = Payload;
  Forest::Bounds bounds;

  uint64_t max_bits(const Knowledge& /*known*/) const {
    return (Rounds(bounds.congestion) * RowLengthBits(bounds)).count();
  }

  void Step(auto& node, const Place& place, const RouteTable& table,
            bool member) const {
    const uint32_t width = RowLengthBits(bounds);
    const uint64_t level = bounds.depth - node.step();
    for (const auto [port, payload] : node.inbox()) {
      const size_t branch = place.BranchAt(port);
      size_t child = place.ChildrenBegin(branch);
      BitReader reader(payload);
      for (const uint32_t seat : place.Children(branch)) {
        if (place.seats[seat].level == level) {
          table.SetSendersVia(child, static_cast<uint32_t>(reader.Get(width)));
          if (level != 0) table.Append(seat, child);
        }
        ++child;
      }
    }
    if (level == 0) return;

    NextAlarm alarm(node.step());
    uint32_t seat = 0;
    for (size_t index = 0; seat < place.first_root(); ++index) {
      const Branch branch = place.branches[index];
      BitWriter& lengths = node.Compose();
      bool any = false;
      for (; seat < branch.seats_end; ++seat) {
        if (!alarm.During(bounds.depth - place.seats[seat].level, 1)) continue;
        lengths.Put(table.Senders(seat), width);
        any |= table.Senders(seat) != 0;
      }
      if (any) node.Send(branch.port, lengths);
    }
    if (member) alarm.Set(node);
  }
};

}  // namespace

Routes::Routes(Network& net, const Forest& trees, const NodeSet& members)
    : trees_(trees),
      members_(members),
      width_(RowLengthBits(trees.bounds())),
      homes_(net.size()) {
  net.Run(
      "measure", MeasureRows{trees.bounds()},
      {.budget = trees.bounds().depth, .fragment = true, .starters = &members},
      trees, *this, members);
}

Rounds Routes::Duration(const Knowledge& known, const Forest::Bounds& bounds) {
  return Rounds(bounds.depth) *
         known.RoundsFor(MeasureRows{bounds}.max_bits(known));
}

}  // namespace lockstep
