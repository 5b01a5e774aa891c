#include <algorithm>
#include <array>
#include <utility>

#include <lockstep/algorithms/first_fit/color_turns.h>
#include <lockstep/algorithms/first_fit/first_fit.h>
#include <lockstep/algorithms/mis/score_order.h>

namespace lockstep {
namespace {

constexpr uint64_t kFullWord = ~uint64_t{0};

// Part of a set of colours: bit i of `mask` is the colour 64 * index + i.
struct ColorWord {
  uint64_t mask;
  uint32_t index;
  bool more;  // Whether the set has colours in later words.
};

// The search for the smallest colour that is in none of several sets. Each word
// before `index` is known to have none.
struct FreeColorSearch {
  uint64_t taken;
  uint32_t index : 30;
  bool more : 1;  // Some set goes on beyond the word that it showed.
  bool
      unseen : 1;  // Some set may have colours at `index` that it did not show.

  // Takes in the first word of a set that is not full, from some word up to
  // `index` on.
  void Add(ColorWord word) {
    if (word.index > index) MoveTo(word.index);
    if (word.index == index) {
      taken |= word.mask;
    } else {
      unseen = unseen || word.more;
    }
    more = more || word.more;
  }
  void MoveTo(uint32_t later) {
    taken = 0;
    index = later & 0x3fff'ffffU;
    unseen = more;
  }
} __attribute__((packed, aligned(4)));

// Half a cache line: a node is visited twice for each neighbour, mostly after
// its state has left the cache.
struct TurnState {
  uint64_t low_colors;  // The colours below 64 that the queue has taken.
  FreeColorSearch search;
  uint32_t missing_turns;
  uint32_t own_position;
  uint32_t served;  // How many of the queue have a colour.
};

// The colours that a node's queue has taken. They are distinct. Those from 64
// up are kept in order in `high`, which has room for all but the last.
class QueueColors {
 public:
  QueueColors(TurnState& state, std::span<uint32_t> high)
      : state_(state), high_(high) {}

  void Add(uint32_t color) {
    if (color < 64) [[likely]] {
      state_.low_colors |= uint64_t{1} << color;
    } else if (state_.served < high_.size()) {
      AddHigh(color);
    }
    ++state_.served;
  }

  // The first word from `index` on that is not full.
  ColorWord OpenWord(uint32_t index) const {
    if (index == 0 && state_.low_colors != kFullWord) [[likely]] {
      return {state_.low_colors, 0, high_count() != 0};
    }
    return OpenHighWord(std::max(index, 1U));
  }

 private:
  uint32_t high_count() const {
    return state_.served - CountBits(state_.low_colors);
  }

  [[gnu::noinline]] void AddHigh(uint32_t color) {
    const auto end = high_.begin() + high_count();
    const auto place = std::lower_bound(high_.begin(), end, color);
    std::copy_backward(place, end, end + 1);
    *place = color;
  }

  [[gnu::noinline]] ColorWord OpenHighWord(uint32_t index) const {
    const uint32_t* end = high_.data() + high_count();
    const uint32_t* first =
        std::lower_bound<const uint32_t*>(high_.data(), end, 64 * index);
    const uint32_t* gap =
        std::partition_point(first, end, [&](const uint32_t& color) {
          return color - 64 * index == &color - first;
        });
    const auto full = static_cast<uint32_t>((gap - first) / 64);
    ColorWord word = {0, index + full, false};
    const uint32_t* next = first + size_t{64} * full;
    for (; next != end && *next / 64 == word.index; ++next) {
      word.mask |= uint64_t{1} << (*next % 64);
    }
    word.more = next != end;
    return word;
  }

  TurnState& state_;
  std::span<uint32_t> high_;
};

// Passes a local to a phase without its being fetched ahead of every step.
template <class Local>
struct SeldomUsed {
  Local& local;

  struct View {
    decltype(ViewOf(std::declval<Local&>())) whole;
    decltype(auto) At(NodeIndex node) const { return whole.At(node); }
  };
  friend View ViewOf(SeldomUsed& seldom) { return {ViewOf(seldom.local)}; }
  friend auto ArrayOf(const SeldomUsed& seldom) {
    return ArrayOf(seldom.local);
  }
};

// In even steps a node speaks to the holder of its turn: it hands the turn
// over, or answers a question. In odd steps a holder tells all its neighbours
// its colour as a word of one bit, or asks for a word by sending it empty.
struct PassTurns {
  using Message = ColorWord;

  static auto widths(const Knowledge& known) {
    const uint64_t colors = std::max<uint64_t>(MostFirstFitColors(known, 2), 1);
    return Widths(std::min<uint64_t>(colors, 64), BitsFor((colors - 1) / 64),
                  1);
  }

  void Step(auto& node, TurnState& state, std::span<const Port> queue,
            std::span<uint32_t> high, uint32_t& color) const {
    QueueColors colors(state, high);
    if (node.step() % 2 == 0) {
      Serve(node, state, queue, colors);
    } else {
      Choose(node, state, colors, color);
    }
  }

  static void Serve(auto& node, TurnState& state, std::span<const Port> queue,
                    QueueColors& colors) {
    for (const auto [port, word] : node.inbox()) {
      if (word.mask == 0) [[unlikely]] {
        // Silence says that there is no colour from that word on.
        const ColorWord open = colors.OpenWord(word.index);
        if (open.mask == 0 && open.index == word.index && !open.more) return;
        return node.Send(QueuedAt(queue, state.own_position, state.served),
                         open);
      }
      colors.Add(64 * word.index + LowestBit(word.mask));
    }
    const Port holder = QueuedAt(queue, state.own_position, state.served);
    if (holder == kNoPort) return node.Halt();
    if (holder == kOwnTurn) {
      if (--state.missing_turns == 0) node.WakeAt(node.step() + 1);
      return;
    }
    const ColorWord open = colors.OpenWord(0);
    node.Send(holder, open);
    // After the last turn, only a question could concern this node.
    if (!open.more &&
        QueuedAt(queue, state.own_position, state.served + 1) == kNoPort) {
      node.Halt();
    }
  }

  static void Choose(auto& node, TurnState& state, QueueColors& colors,
                     uint32_t& color) {
    FreeColorSearch& search = state.search;
    uint32_t words = 0;
    for (const auto [port, word] : node.inbox()) {
      search.Add(word);
      ++words;
    }
    // With no turn missing, the words were answers.
    state.missing_turns -= std::min(words, state.missing_turns);
    if (state.missing_turns != 0) return;
    while (true) {
      ColorWord own = colors.OpenWord(search.index);
      own.more = false;  // There is no need to ask for it.
      search.Add(own);
      if (search.unseen) [[unlikely]] {
        search.more = search.unseen = false;
        node.Broadcast({0, search.index, false});
        return node.WakeAt(node.step() + 2);
      }
      if (search.taken != kFullWord) break;
      search.MoveTo(search.index + 1);
    }
    const uint32_t bit = LowestBit(~search.taken);
    node.SetOutput(color, 64 * search.index + bit);
    // So few nodes speak in a step that letters arrive sooner than a broadcast,
    // for which each receiver would look along its whole row.
    for (Port port = 0; port < node.degree(); ++port) {
      node.Send(port, {uint64_t{1} << bit, search.index, false});
    }
    colors.Add(64 * search.index + bit);
    node.WakeAt(node.step() + 1);
  }
};

}  // namespace

PerNode<uint32_t> ColorByTurns(Network& net, const NodeSet& candidates,
                               const PerNode<double>& scores) {
  ScoreQueues queues =
      QueueByScore(net, NodeSet::All(net.size()), candidates, scores);
  PerNode<TurnState> states(net.size());
  net.Local(
      "start", nullptr,
      [](auto& /*node*/, QueueFacts facts, TurnState& state) {
        state = {.missing_turns = facts.neighbors + 1,
                 .own_position = facts.own_position};
      },
      std::as_const(queues.facts), states);
  queues.facts = {};
  PerPort<uint32_t> high_colors = net.NewPerPort<uint32_t>();
  PerNode<uint32_t> colors(net.size(), kNoColor);
  SeldomUsed<PerPort<uint32_t>> seldom_high = {high_colors};
  SeldomUsed<PerNode<uint32_t>> seldom_colors = {colors};
  net.Run("turns", PassTurns{}, {.fragment = true}, states,
          std::as_const(queues.ports), seldom_high, seldom_colors);
  return colors;
}

// The earliest node without a colour has its turns within two steps, and asks
// for each word at most once.
Rounds ColorTurnsRounds(const Knowledge& known) {
  const auto [mask, index, more] = PassTurns::widths(known);
  const uint64_t words = CeilDiv(MostFirstFitColors(known, 2), 64);
  return Rounds(known.nodes) * (2 * words) *
             known.RoundsFor(mask + index + more) +
         QueueRounds(known);
}

}  // namespace lockstep
