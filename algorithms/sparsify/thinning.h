// Thinning: a sample of the active nodes, by a derandomization that cannot
// fail.
//
// A stage of sparsification needs a sample that crowds no node, and that most
// of the high nodes see (wards.h). The paper draws it in one go, from a seed
// with too many values to average over. Thinning starts from all active nodes,
// and discards a small share of them at a time. Each step needs only pairwise
// independence, so its seeds are short, and a tree can fix them exactly by
// conditional expectations. thinning.cc shows that this keeps a potential from
// rising, and thinning_schedule.cc proves that the potential starts low enough.
//
// Output: in each tree that has wards, a sample with fewer than the cap within
//         s hops of any node. The high observers that have none of it within s
//         hops hold at most two thirds of the wards.
// Model:  CONGEST, deterministic, with polynomial local work.
// Rounds: O(log n log log D) steps of O(log log n) halvings, for loads of at
//         most D. A halving is a ballot for each bit of an ID, and one more.
// Source: our own, in place of Lemma 5.5.
#pragma once

#include <cstdint>
#include <functional>

#include <lockstep/algorithms/sparsify/active_lists.h>
#include <lockstep/algorithms/sparsify/thinning_schedule.h>
#include <lockstep/algorithms/sparsify/wards.h>

namespace lockstep {

// For watching the invariants. It is called before the first step and after
// each, if any cluster has wards.
using ThinningObserver =
    std::function<void(const ThinningSchedule&, size_t steps_done, const Wards&,
                       const NodeSet& remaining)>;

NodeSet Thin(Network& net, const Regions& regions,
             const ThinningSchedule& schedule, const NodeSet& active,
             const NearLists& lists, const Wards& wards,
             const ThinningObserver& observe);

Rounds ThinningRounds(const Knowledge& known, const Forest::Bounds& regions,
                      const ThinningSchedule& schedule);

}  // namespace lockstep
