// Iteration s thins the set of the iteration before, until no node has more
// than the cap of its members within s hops. It costs nothing if the bound on
// the degree already says so.
//
// Otherwise, all nodes of that set start out open, and a node is closed once a
// new member is within 2s hops of it. The iteration makes a derandomized colour
// of the open nodes in G^2s, and lets each cluster choose members among its own
// nodes, which closes at least a third of them. A colour holds a share 1/(6
// kappa) of the open nodes, where kappa is the decomposition's list length. So
// after ceil(18 kappa ln n) + 1 colours, nobody is open.
//
// Within a colour, the stages halve the bound on the loads until it is at most
// the cap, and the nodes that are still active then join. Wards (wards.h) that
// a stage does not close stop being active, and wait for a later colour.
#include <cmath>
#include <utility>
#include <vector>

#include <lockstep/algorithms/beeping/flag.h>
#include <lockstep/algorithms/power/neighborhoods.h>
#include <lockstep/algorithms/sparsify/last_pass.h>
#include <lockstep/algorithms/sparsify/regions.h>

namespace lockstep {
namespace {

// The schedule of an iteration whose loads may exceed the cap.
struct IterationPlan {
  IterationPlan(const Knowledge& known, const Loads& loads, uint64_t iteration)
      : s(iteration), most_ids(loads.after.data(), s) {
    // A colour holds 1/(6 kappa) of the open nodes, and closes a third of them.
    const uint32_t list_length =
        DecompositionPlan(known, {.k = 2 * s}).list_length;
    colors = 1 + static_cast<uint64_t>(
                     std::ceil(18 * list_length * std::log(known.nodes)));
    const uint64_t cap = loads.after[s];
    for (uint64_t bound = loads.before[s]; bound > cap; bound /= 2)
      stages.emplace_back(known.nodes, cap, bound);
  }

  Rounds ColorBudget(const Knowledge& known) const {
    const uint64_t depth = WorstClusterDepth(known, s);
    const Forest::Bounds regions = RegionBounds(s, depth);
    Rounds rounds = ColorRounds(known, {.k = 2 * s}) +
                    RegionsRounds(known, s, depth) +
                    ListsRounds(known, most_ids) + 2 * s;
    for (const ThinningSchedule& stage : stages) {
      rounds = rounds + WardsRounds(known, regions, s) +
               ThinningRounds(known, regions, stage) + 2 * s +
               ActiveLists::AnnounceRounds(known, s, most_ids.back());
    }
    return rounds;
  }

  uint64_t s;
  std::span<const uint64_t> most_ids;  // P_0 to P_(s-1).
  uint64_t colors;
  std::vector<ThinningSchedule> stages;
};

// Makes Q_s out of Q_(s-1). A node is open until Q_s has a member within 2s
// hops, so no node sees members from two stages.
class LastIteration {
 public:
  LastIteration(Network& net, const PassOptions& options, const Pass& pass,
                IterationPlan plan, SparseSet& result)
      : net_(net),
        options_(options),
        pass_(pass),
        plan_(std::move(plan)),
        result_(result),
        open_(std::exchange(result.set, NodeSet(net.size()))),
        closing_(net, static_cast<uint8_t>(2 * plan_.s)) {}

  void Run() && {
    net_.Repeat(plan_.colors, [&](uint64_t) {
      SparsifyColor();
      return !open_.Empty();
    });
    net_.Local("check", &open_, [](auto& node) {
      node.Require(false, "is open after the last colour");
    });
  }

 private:
  std::pair<NodeSet, Regions> Cluster() {
    const Scope phase = net_.Phase("decompose");
    ColorClass color = MakeColor(net_, {.k = 2 * plan_.s}, open_);
    Regions regions = RegionsOf(net_, color, plan_.s,
                                WorstClusterDepth(net_.knowledge(), plan_.s));
    if (options_.observe.after_color)
      options_.observe.after_color(pass_, plan_.s, color, regions);
    return {std::move(color.members), std::move(regions)};
  }

  void SparsifyColor() {
    auto [active, regions] = Cluster();
    const Scope phase = net_.Phase("sparsify");
    ActiveLists lists(net_, LearnLists(net_, active, plan_.most_ids), plan_.s,
                      plan_.most_ids.back());
    for (const ThinningSchedule& stage : plan_.stages)
      RunStage(stage, regions, active, lists);
    Join(active);
  }

  // Halves the bound on the loads, since a high observer loses all its nodes.
  void RunStage(const ThinningSchedule& stage, const Regions& regions,
                NodeSet& active, ActiveLists& lists) {
    NodeSet high(net_.size());
    net_.Local(
        "compare", &lists.watchers(),
        [half = stage.bound / 2](auto& /*node*/, ActiveList list,
                                 Flag is_high) {
          is_high = list.size() > half;
        },
        lists.lists(), high);
    const Wards wards = AssignWards(net_, regions, plan_.s, high, active);
    const NodeSet sample = Thin(net_, regions, stage, active, lists.lists(),
                                wards, options_.observe.thinning);
    Join(sample);
    if (options_.observe.after_closing)
      options_.observe.after_closing(wards, wards.nodes & open_);
    const NodeSet leaving = wards.nodes | (active - open_);
    lists.Announce(leaving, sample);
    active -= leaving;
    ++result_.effort.stages;
  }

  void Join(const NodeSet& nodes) {
    const bool output = options_.publish && plan_.s == options_.sparsify.k;
    result_.set |= output ? net_.Publish(nodes) : nodes;
    if (output) net_.NoteDecided(nodes);
    const NodeSet closed = open_ & closing_.Spread("close", nodes);
    net_.NoteDecided(closed - nodes);
    open_ -= closed;
  }

  Network& net_;
  const PassOptions& options_;
  const Pass& pass_;
  IterationPlan plan_;
  SparseSet& result_;
  NodeSet open_;
  LastingFlag closing_;
};

}  // namespace

SparseSet LastPass(Network& net, const PassOptions& options, const Pass& pass,
                   const NodeSet& waiting) {
  const uint64_t k = options.sparsify.k;
  const Loads loads(net.knowledge(), k, pass.limit);
  SparseSet result = {waiting};
  for (uint64_t s = 1; s <= k; ++s) {
    if (loads.before[s] > pass.limit) {
      LastIteration(net, options, pass, {net.knowledge(), loads, s}, result)
          .Run();
    } else if (s == k && options.publish) {
      result.set = net.Publish(result.set);
    }
    if (options.observe.after_iteration)
      options.observe.after_iteration(pass, s, result.set);
  }
  if (!options.publish) {
    result.trees = ConnectMembers(
        net, LearnLists(net, result.set, {loads.after.data(), k}), result.set,
        k, loads.after[k]);
  }
  return result;
}

Rounds LastPassRounds(const Knowledge& known, const PassOptions& options,
                      const Pass& pass) {
  const uint64_t k = options.sparsify.k;
  const Loads loads(known, k, pass.limit);
  Rounds rounds = options.publish
                      ? 0
                      : ListsRounds(known, {loads.after.data(), k}) +
                            ExtensionRounds(known, k, loads.after[k]);
  for (uint64_t s = 1; s <= k; ++s) {
    if (loads.before[s] <= pass.limit) continue;
    const IterationPlan plan(known, loads, s);
    rounds = rounds + plan.ColorBudget(known) * plan.colors;
  }
  return rounds;
}

}  // namespace lockstep
