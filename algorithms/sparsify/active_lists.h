// What each node knows, during iteration s of a pass, about the active nodes
// within s hops.
#pragma once

#include <cstdint>
#include <span>

#include <lockstep/algorithms/power/neighborhoods.h>

namespace lockstep {

// One node's list, which holds the node itself if that is active.
using ActiveList = std::span<const SeatPlan>;

class ActiveLists {
 public:
  // At first all that is in `lists`, of depth s, is active. No node may have
  // more than `most_ids` of them within s - 1 hops.
  ActiveLists(Network& net, NearLists lists, uint64_t s, uint64_t most_ids);

  const NearLists& lists() const { return lists_; }
  // The nodes whose list is not empty.
  const NodeSet& watchers() const { return watchers_; }

  // Active nodes tell all within s hops that they leave, and whether they
  // joined. The news is flooded, so parents need not know their children.
  void Announce(const NodeSet& leaving, const NodeSet& joined);
  static Rounds AnnounceRounds(const Knowledge& known, uint64_t s,
                               uint64_t most_ids);

  // The lists of those that said that they joined.
  NearLists Joined() &&;

 private:
  Network& net_;
  uint64_t hops_;
  uint64_t most_ids_;
  NearLists lists_;
  NearLists joined_;
  NodeSet watchers_;
};

}  // namespace lockstep
