#include <algorithm>
#include <optional>
#include <utility>

#include <lockstep/algorithms/sparsify/active_lists.h>

namespace lockstep {
namespace {

// News of a node arrives from the parent in its tree, in the step of its
// distance. It is a bit that says whether the node joined, and after the first
// hop its ID.
struct TellLeaving {
  using Message = Payload;
  uint64_t hops;
  uint64_t most_ids;

  uint64_t max_bits(const Knowledge& known) const {
    return hops == 1 ? 1 : most_ids * (known.id_bits + 1);
  }

  void Step(auto& node, bool joins, List<SeatPlan> active,
            List<SeatPlan> joined, Flag watcher) const {
    BitWriter& news = node.Compose();
    if (node.step() == 0) {
      if (joins) joined.PushBack(active[active.size() - 1]);
      active.Resize(active.size() - 1);
      news.Put(joins ? 1 : 0, 1);
    } else if (!active.empty()) {
      Hear(node, active, joined, news);
    }
    watcher = !active.empty();
    if (news.bits() != 0) node.Broadcast(news);
  }

  void Hear(auto& node, List<SeatPlan> active, List<SeatPlan> joined,
            BitWriter& news) const {
    const uint32_t id_bits = node.knowledge().id_bits;
    SeatPlan* next = active.begin();
    SeatPlan* kept = next;
    for (const auto [port, payload] : node.inbox()) {
      for (; next != active.end() && next->parent <= port; ++next) {
        const bool due =
            next->parent == port && next->seat.level == node.step();
        const std::optional<bool> joins =
            due ? NewsOf(next->seat, payload, id_bits) : std::nullopt;
        if (!joins) {
          *kept++ = *next;
          continue;
        }
        if (*joins) joined.PushBack(*next);
        if (node.step() < hops)
          news.Put(*joins ? 1 : 0, 1).Put(next->seat.tree, id_bits);
      }
    }
    if (kept != next)
      active.Resize(std::copy(next, active.end(), kept) - active.begin());
  }

  static std::optional<bool> NewsOf(Seat seat, Payload payload,
                                    uint32_t id_bits) {
    for (BitReader reader(payload); !reader.done();) {
      const bool joins = reader.Get(1) != 0;
      if (seat.level == 1 || reader.Get(id_bits) == seat.tree) return joins;
    }
    return std::nullopt;
  }
};

}  // namespace

ActiveLists::ActiveLists(Network& net, NearLists lists, uint64_t s,
                         uint64_t most_ids)
    : net_(net),
      hops_(s),
      most_ids_(most_ids),
      lists_(std::move(lists)),
      joined_(net.size()),
      watchers_(net.size()) {
  net_.Local(
      "watch", nullptr,
      [](auto& /*node*/, ActiveList list, Flag watcher) {
        watcher = !list.empty();
      },
      std::as_const(lists_), watchers_);
}

void ActiveLists::Announce(const NodeSet& leaving, const NodeSet& joined) {
  const NodeSet listeners = watchers_;
  net_.Run("announce", TellLeaving{hops_, most_ids_},
           {.budget = hops_,
            .fragment = true,
            .participants = &listeners,
            .starters = &leaving},
           joined, lists_, joined_, watchers_);
}

Rounds ActiveLists::AnnounceRounds(const Knowledge& known, uint64_t s,
                                   uint64_t most_ids) {
  return Rounds(s) * known.RoundsFor(TellLeaving{s, most_ids}.max_bits(known));
}

NearLists ActiveLists::Joined() && {
  lists_ = {};
  net_.Local(
      "sort", nullptr,
      [](auto& /*node*/, List<SeatPlan> list) {
        std::sort(list.begin(), list.end(),
                  [](const SeatPlan& a, const SeatPlan& b) {
                    return std::pair(a.parent, a.seat.tree) <
                           std::pair(b.parent, b.seat.tree);
                  });
      },
      joined_);
  return std::move(joined_);
}

}  // namespace lockstep
