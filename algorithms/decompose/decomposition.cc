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

class ColorMaker {
 public:
  ColorMaker(Network& net, const DecompositionOptions& options,
             const Plan& plan)
      : net_(net),
        options_(options),
        plan_(plan),
        lists_(net.size()),
        owners_(net.size()) {}

  ColorClass Make(const NodeSet& living) {
    living_ = &living;
    {
      const Scope stage = net_.Phase("delays");
      ChooseDelays();
    }
    const Scope stage = net_.Phase("isolation");
    return Isolate();
  }

 private:
  using Point = DecompositionView::Point;

  // `largest` bounds one node's term of a sum.
  TokenProgram Program(uint64_t largest) const {
    const Knowledge& known = net_.knowledge();
    const uint32_t sum_bits =
        largest == 0 ? 0 : known.stored_id_bits() + BitsFor(largest) + 1;
    return {plan_,
            {plan_.list_length, known.id_bits, sum_bits, options_.via_bits}};
  }

  void Observe(Point point, uint32_t phase) const {
    if (options_.observe)
      options_.observe({point, phase, *living_, active_, lists_, owners_});
  }

  void ChooseDelays() {
    active_ = *living_;
    net_.Local(
        "reset", nullptr,
        [delay = plan_.delay_step * plan_.phases](
            auto& /*node*/, List<Entry> list, Owner& owner) {
          list.Clear();
          owner = {.delay = delay};
        },
        lists_, owners_);
    BuildLists(0);
    net_.Repeat(plan_.phases, [&](uint64_t index) {
      const auto phase = static_cast<uint32_t>(index + 1);
      const auto watches = [](std::span<const Entry> list, size_t i) {
        return list[i].active;
      };
      const NodeSet holders = Sweep(true, watches, DelayRule{{}, phase},
                                    uint64_t{1} << plan_.list_length);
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
    net_.Run("search", Search{Program(0)},
             {.budget = plan_.horizon, .fragment = true, .starters = &active_},
             lists_, std::as_const(owners_), std::as_const(active_));
    Observe(Point::kListsBuilt, phase);
  }

  // Decides the active tokens, or all. Returns the nodes that hold any of them.
  template <class Watches, class Rule>
  NodeSet Sweep(bool only_active, Watches watches, const Rule& rule,
                uint64_t largest_term) {
    NodeSet holders(net_.size());
    net_.Local(
        "watch", nullptr,
        [=](auto& /*node*/, List<Entry> list, bool living, Flag holder) {
          for (size_t i = 0; i < list.size(); ++i) {
            list[i].watched = living && watches(list.span(), i);
            list[i].committed = list[i].accepted = false;
            if (list[i].active || !only_active) holder = true;
          }
        },
        lists_, *living_, holders);
    const auto run = [&](std::string_view name, const auto& program) {
      net_.Run(name, program,
               {.budget = program.steps(),
                .fragment = true,
                .participants = &holders},
               lists_, owners_);
    };
    const uint64_t slots = plan_.coloring.slots();
    run("slots", Periods<SlotRule>{Program(plan_.list_length),
                                   {plan_.coloring, only_active},
                                   slots + 1});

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
    run("sweep", Periods<Rule>{Program(largest_term), rule, slots});
    return holders;
  }

  ColorClass Isolate() {
    // A node with a short list watches its first entry, the centre, and the
    // entries with smaller IDs, its rivals.
    const auto watches = [length = plan_.list_length](
                             std::span<const Entry> list, size_t i) {
      return list.size() < length && list[i].token <= list[0].token;
    };
    const int64_t scale = plan_.list_length - 1;
    const NodeSet holders =
        Sweep(false, watches, IsolationRule{{}, scale},
              static_cast<uint64_t>(std::pow(scale, scale)) + 1);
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
        std::as_const(lists_), *living_, color.seats, color.in_trees, lowest);
    const NodeSet hopeful = color.in_trees & *living_;
    TokenProgram one_token = Program(0);
    one_token.wire.most = 1;
    net_.Run("separate", SpreadLowest{one_token},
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
  const Plan& plan_;
  const NodeSet* living_ = nullptr;
  NodeSet active_;
  PerNodeList<Entry> lists_;
  PerNode<Owner> owners_;
};

}  // namespace

Plan::Plan(const Knowledge& known, uint64_t power, uint64_t size_bound,
           uint64_t sparsity)
    : k(static_cast<uint32_t>(power)),
      phases(PhaseCount(std::max<uint64_t>(size_bound, 1))),
      list_length(CeilLog2(4 * phases + 4)),
      delay_step(4 * k + 1),
      horizon(delay_step * phases + 2 * k),
      colors(1 + static_cast<uint64_t>(
                     std::ceil(6 * list_length *
                               std::log(std::max<uint64_t>(size_bound, 1))))),
      coloring(known, sparsity != 0
                          ? sparsity
                          : (uint64_t{list_length} * (list_length - 1) / 2)
                                << list_length) {}

}  // namespace tokens

Decomposition Decompose(Network& net, const DecompositionOptions& options,
                        const NodeSet& nodes) {
  const Knowledge& known = net.knowledge();
  Decomposition result = {
      {known, options.k, options.size_bound.value_or(known.nodes),
       options.sparsity},
      {},
      nodes};
  tokens::ColorMaker maker(net, options, result.plan);
  net.Repeat(result.plan.colors, [&](uint64_t) {
    result.uncolored -=
        result.colors.emplace_back(maker.Make(result.uncolored)).members;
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
