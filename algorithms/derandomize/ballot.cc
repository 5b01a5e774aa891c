#include <lockstep/algorithms/derandomize/ballot.h>
#include <lockstep/algorithms/trees/pipeline.h>

namespace lockstep {

Ballot::Ballot(Network& net, const Regions& regions, uint32_t bits)
    : net_(net),
      regions_(regions),
      sums_(net, regions.forest, bits),
      verdicts_(net, regions.forest, 1),
      holders_(net.size()),
      roots_(net.size()) {
  net.Local(
      "root", nullptr,
      [](auto& /*node*/, const Place& place, Flag root) {
        root = place.first_root() < place.seats.size();
      },
      regions.forest, roots_);
}

NodeSet Ballot::Decide() {
  const Forest& forest = regions_.forest;
  Convergecast(net_, "convergecast", forest, holders_, sums_);
  NodeSet senders = roots_ & holders_;
  net_.Local(
      "decide", &senders,
      [](auto& /*node*/, const Place& place, SeatCells sums, SeatCells verdicts,
         Flag sender) {
        const bool negative =
            sums.Get(place.first_root(), sums.width() - 1, 1) != 0;
        if (negative) verdicts.Set(place.first_root(), 1);
        sender = negative;
      },
      forest, sums_, verdicts_, senders);
  net_.Local(
      "forget", &holders_, [](auto& /*node*/, SeatCells sums) { sums.Clear(); },
      sums_);

  NodeSet ones = senders;
  Broadcast(net_, "broadcast", forest, senders, verdicts_, ones);
  net_.Local(
      "fix", &ones,
      [](auto& /*node*/, bool observer, uint8_t home, SeatCells verdicts,
         Flag one) {
        one = observer && verdicts.Get(home) != 0;
        verdicts.Clear();
      },
      regions_.observers, regions_.home, verdicts_, ones);
  return ones;
}

Rounds Ballot::Duration(const Knowledge& known, const Forest::Bounds& bounds,
                        uint32_t bits) {
  return PipelineRounds(known, bounds, bits) + PipelineRounds(known, bounds, 1);
}

}  // namespace lockstep
