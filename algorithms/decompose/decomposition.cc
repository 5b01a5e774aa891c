// A sweep goes through the slots of a defective colouring, and each token in
// turn makes the choice that is best on average over those still to come.
//
//  1. Delays. In each of R phases a sweep decides which tokens move earlier.
//     Afterwards at least half the nodes have short lists.
//  2. Isolation. Another sweep selects tokens. A node takes the colour if its
//     first token is selected and it hears of no smaller selected centre within
//     k hops.
//
// Zero sums and refusals are not sent, since the schedule tells a node what
// silence means. The numbers, and their values at n = 2^20 and k = 2:
//
//   phases R           the least with 2^R > (2R + 2)n         26
//   list length kappa  ceil(log(4R + 4))                      7
//   radius H           (4k + 1)R + 2k                         238
//   slots q            for Q = 2^kappa kappa (kappa - 1)/2    16,139
//   colours            at most ceil(6 kappa ln n) + 1         584
#include <cmath>
#include <utility>

#include <lockstep/algorithms/decompose/decomposition.h>
#include <lockstep/algorithms/decompose/waves.h>

namespace lockstep {
namespace tokens {
namespace {

uint32_t PhaseCount(uint64_t nodes) {
  uint32_t phases = 1;
  while (uint64_t{1} << phases <= (2 * phases + 2) * nodes) ++phases;
  return phases;
}

// The programs of one colour, which fix both what runs and what it is charged.
class Programs {
 public:
  Programs(const Knowledge& known, const DecompositionOptions& options)
      : known_(known),
        plan_(DecompositionPlan(known, options)),
        via_bits_(options.via_bits) {}

  const Plan& plan() const { return plan_; }

  Search Searching() const { return {Program(0)}; }
  Periods<RenameRule> Rename(const Renaming& renaming, bool only_active) const {
    return {Program(uint64_t{plan_.list_length} * renaming.most_agreements()),
            {{only_active}, renaming},
            renaming.halvings()};
  }
  Periods<SlotRule> Slots(bool only_active) const {
    return {Program(plan_.list_length),
            {{only_active}, plan_.coloring},
            plan_.coloring.slots() + uint64_t{1}};
  }
  Periods<DelayRule> Delays(uint32_t phase) const {
    return {Program(uint64_t{1} << plan_.list_length),
            {{}, phase},
            plan_.coloring.slots()};
  }
  Periods<IsolationRule> Isolation() const {
    const int64_t scale = plan_.list_length - 1;
    return {Program(static_cast<uint64_t>(std::pow(scale, scale)) + 1),
            {{}, scale},
            plan_.coloring.slots()};
  }
  SpreadLowest Separation() const {
    TokenProgram one_token = Program(0);
    one_token.wire.most = 1;
    return {one_token};
  }

 private:
  // `largest` bounds one node's term of a sum.
  TokenProgram Program(uint64_t largest) const {
    const uint32_t sum_bits =
        largest == 0 ? 0 : known_.id_bits + BitsFor(largest) + 1;
    return {plan_, {plan_.list_length, known_.id_bits, sum_bits, via_bits_}};
  }

  const Knowledge& known_;
  Plan plan_;
  uint32_t via_bits_;
};

class ColorMaker {
 public:
  ColorMaker(Network& net, const DecompositionOptions& options,
             const NodeSet& living)
      : net_(net),
        options_(options),
        programs_(net.knowledge(), options),
        plan_(programs_.plan()),
        living_(living),
        lists_(net.size()),
        owners_(net.size()) {}

  ColorClass Make() && {
    {
      const Scope stage = net_.Phase("delays");
      ChooseDelays();
    }
    const Scope stage = net_.Phase("isolation");
    return Isolate();
  }

 private:
  using Point = DecompositionView::Point;

  void Observe(Point point, uint32_t phase) const {
    if (options_.observe)
      options_.observe({point, phase, living_, active_, lists_, owners_});
  }

  void ChooseDelays() {
    active_ = living_;
    net_.Local(
        "start", &living_,
        [delay = plan_.delay_step * plan_.phases](
            auto& /*node*/, Owner& owner) { owner = {.delay = delay}; },
        owners_);
    BuildLists(0);
    net_.Repeat(plan_.phases, [&](uint64_t index) {
      const auto phase = static_cast<uint32_t>(index + 1);
      const auto watches = [](std::span<const Entry> list, size_t i) {
        return list[i].active;
      };
      const NodeSet holders = Sweep(true, watches, programs_.Delays(phase));
      Observe(Point::kSwept, phase);
      active_.Clear();
      net_.Local(
          "advance", &holders,
          [step = plan_.delay_step](auto& /*node*/, List<Entry> list,
                                    Owner& owner, Flag active) {
            for (Entry& entry : list) {
              entry.active = false;
              if (entry.via != kOwnToken || !entry.accepted) continue;
              active = true;
              owner.delay -= step;
            }
            list.Resize(std::remove_if(
                            list.begin(), list.end(),
                            [](const Entry& entry) { return entry.accepted; }) -
                        list.begin());
          },
          lists_, owners_, active_);
      BuildLists(phase);
      return !active_.Empty();
    });
  }

  void BuildLists(uint32_t phase) {
    net_.Run("search", programs_.Searching(),
             {.budget = plan_.horizon, .fragment = true, .starters = &active_},
             lists_, std::as_const(owners_), std::as_const(active_));
    Observe(Point::kListsBuilt, phase);
  }

  // Decides the active tokens, or all. Returns the nodes that hold any of them.
  template <class Watches, class Rule>
  NodeSet Sweep(bool only_active, Watches watches,
                const Periods<Rule>& decisions) {
    NodeSet holders(net_.size());
    net_.Local(
        "watch", nullptr,
        [=](auto& /*node*/, List<Entry> list, bool living, Flag holder) {
          for (size_t i = 0; i < list.size(); ++i) {
            list[i].watched = living && watches(list.span(), i);
            list[i].committed = list[i].accepted = false;
            list[i].name = list[i].token;
            list[i].slot = 0;
            if (list[i].active || !only_active) holder = true;
          }
        },
        lists_, living_, holders);
    const auto run = [&](std::string_view name, const auto& program) {
      net_.Run(name, program,
               {.budget = program.steps(),
                .fragment = true,
                .participants = &holders},
               lists_, owners_);
    };
    for (const Renaming& renaming : plan_.coloring.renamings()) {
      run("rename", programs_.Rename(renaming, only_active));
      net_.Local(
          "new-names", &holders,
          [renaming](auto& /*node*/, List<Entry> list) {
            for (Entry& entry : list) {
              entry.set_name(renaming.NewName(entry.name, entry.slot));
              entry.slot = 0;
            }
          },
          lists_);
    }
    run("slots", programs_.Slots(only_active));

    // A node that watches two tokens of one slot only relays.
    net_.Local(
        "mute", &holders,
        [](auto& node, std::span<const Entry> list, Owner& owner) {
          owner.mute = false;
          for (const Entry& entry : list) {
            if (!entry.watched) continue;
            node.Require(entry.committed, "watches a token that has no slot");
            for (const Entry* other = list.data(); other != &entry; ++other) {
              owner.mute |= other->watched && other->slot == entry.slot;
            }
          }
        },
        std::as_const(lists_), owners_);
    run("sweep", decisions);
    return holders;
  }

  ColorClass Isolate() {
    // A node with a short list watches its first entry, the centre, and the
    // entries with smaller IDs, its rivals.
    const auto watches = [length = plan_.list_length](
                             std::span<const Entry> list, size_t i) {
      return list.size() < length && list[i].token <= list[0].token;
    };
    const NodeSet holders = Sweep(false, watches, programs_.Isolation());
    Observe(Point::kSwept, plan_.phases + 1);

    ColorClass color = {NodeSet(net_.size()), NodeSet(net_.size()),
                        PerNode<ClusterSeat>(net_.size())};
    PerNode<NodeId> lowest(net_.size(), ~NodeId{0});
    net_.Local(
        "sit", &holders,
        [](auto& /*node*/, std::span<const Entry> list, bool living,
           ClusterSeat& seat, Flag in_tree, NodeId& low) {
          if (!list[0].accepted) return;
          seat = {list[0].via, list[0].token, list[0].time};
          in_tree = true;
          if (living) low = seat.cluster;
        },
        std::as_const(lists_), living_, color.seats, color.in_trees, lowest);
    const NodeSet hopeful = color.in_trees & living_;
    net_.Run("separate", programs_.Separation(),
             {.budget = plan_.k, .fragment = true, .starters = &hopeful},
             lowest);
    net_.Local(
        "join", &hopeful,
        [](auto& node, const ClusterSeat& seat, NodeId low, Flag member) {
          node.SetOutput(member, low == seat.cluster);
        },
        std::as_const(color.seats), std::as_const(lowest), color.members);
    return color;
  }

  Network& net_;
  const DecompositionOptions& options_;
  Programs programs_;
  const Plan& plan_;
  const NodeSet& living_;
  NodeSet active_;
  PerNodeList<Entry> lists_;
  PerNode<Owner> owners_;
};

}  // namespace

Plan::Plan(const Knowledge& known, uint64_t power, uint64_t size_bound,
           uint64_t sparsity, std::optional<uint32_t> renamings)
    : k(static_cast<uint32_t>(power)),
      phases(PhaseCount(std::max<uint64_t>(size_bound, 1))),
      list_length(CeilLog2(4 * phases + 4)),
      delay_step(4 * k + 1),
      horizon(delay_step * phases + 2 * k),
      colors(1 + static_cast<uint64_t>(
                     std::ceil(6 * list_length *
                               std::log(std::max<uint64_t>(size_bound, 1))))),
      full_sparsity((uint64_t{list_length} * (list_length - 1) / 2)
                    << list_length),
      coloring(RenamedColoring::For(
          known.nodes, sparsity != 0 ? sparsity : full_sparsity, renamings)) {}

}  // namespace tokens

tokens::Plan DecompositionPlan(const Knowledge& known,
                               const DecompositionOptions& options) {
  return {known, options.k, options.size_bound.value_or(known.nodes),
          options.sparsity, options.renamings};
}

ColorClass MakeColor(Network& net, const DecompositionOptions& options,
                     const NodeSet& living) {
  return tokens::ColorMaker(net, options, living).Make();
}

Rounds ColorRounds(const Knowledge& known, const DecompositionOptions& options,
                   absl::FunctionRef<Rounds(uint64_t)> step) {
  const tokens::Programs programs(known, options);
  const tokens::Plan& plan = programs.plan();
  const auto periods = [&](const auto& program) {
    return step(program.max_bits(known)) * program.steps();
  };
  // What comes before each of the R + 1 sweeps.
  Rounds preparation =
      step(programs.Searching().max_bits(known)) * plan.horizon +
      periods(programs.Slots(true));
  for (const Renaming& renaming : plan.coloring.renamings())
    preparation = preparation + periods(programs.Rename(renaming, true));
  return preparation * (plan.phases + 1) +
         periods(programs.Delays(1)) * plan.phases +
         periods(programs.Isolation()) +
         step(programs.Separation().max_bits(known)) * plan.k;
}

Rounds ColorRounds(const Knowledge& known,
                   const DecompositionOptions& options) {
  return ColorRounds(known, options,
                     [&](uint64_t bits) { return known.RoundsFor(bits); });
}

Decomposition Decompose(Network& net, const DecompositionOptions& options,
                        const NodeSet& nodes) {
  Decomposition result = {
      DecompositionPlan(net.knowledge(), options), {}, nodes};
  net.Repeat(result.plan.colors, [&](uint64_t index) {
    ColorClass color = MakeColor(net, options, result.uncolored);
    if (index != 0 && result.uncolored.Empty()) return false;
    result.uncolored -= result.colors.emplace_back(std::move(color)).members;
    return !result.uncolored.Empty();
  });
  if (!options.size_bound) {
    net.Local("check", &result.uncolored, [](auto& node) {
      node.Require(false, "is uncoloured after the last colour");
    });
  }
  return result;
}

}  // namespace lockstep
