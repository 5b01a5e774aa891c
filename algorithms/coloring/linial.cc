#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include <lockstep/algorithms/coloring/linial.h>
#include <lockstep/algorithms/coloring/primes.h>

namespace lockstep {
namespace {

// The most nodes at distance 0, 1, ..., `farthest` from one node. The list ends
// early at a distance at which no node can be.
std::vector<uint64_t> LayerBounds(const Knowledge& known, uint64_t farthest) {
  std::vector<uint64_t> layers = {1};
  while (layers.size() <= farthest && layers.size() < known.nodes) {
    const absl::uint128 layer =
        absl::uint128(layers.back()) *
        (known.max_degree - (layers.size() == 1 ? 0 : 1));
    if (layer == 0) break;
    layers.push_back(
        static_cast<uint64_t>(std::min<absl::uint128>(layer, known.nodes)));
  }
  return layers;
}

// D: the most other nodes within k hops of one.
uint64_t MostWithin(const Knowledge& known, uint64_t k) {
  const uint64_t others = std::max<uint64_t>(known.nodes, 1) - 1;
  if (known.max_degree == 2) return std::min(others, 2 * k);
  // Otherwise the layers end or at least double, so 64 of them are enough.
  const auto layers = LayerBounds(known, std::min<uint64_t>(k, 64));
  return std::min(
      others, std::accumulate(layers.begin() + 1, layers.end(), uint64_t{0}));
}

// The step that leaves the fewest colours, if any leaves fewer than before.
std::optional<LinialStep> BestLinialStep(uint64_t colors, uint64_t neighbors) {
  std::optional<LinialStep> best;
  for (uint32_t degree = 1; degree < 64; ++degree) {
    const uint64_t fewest = best ? best->colors_after() : colors;
    const uint64_t points = neighbors * degree + 1;
    if (absl::uint128(points) * points >= fewest) break;
    auto base = static_cast<uint64_t>(
        std::pow(static_cast<double>(colors), 1.0 / (degree + 1)));
    base = std::max({base, points, uint64_t{2}});
    while (!DigitsSuffice(base, degree + 1, colors)) ++base;
    const LinialStep step = {colors, LeastPrimeFrom(base), points};
    if (step.colors_after() < fewest) best = step;
  }
  return best;
}

uint64_t PolynomialOfColorAt(uint64_t color, uint64_t prime, uint64_t point) {
  if (point == 0) return color % prime;
  uint64_t value = 0;
  for (uint64_t power = 1; color != 0; color /= prime) {
    value = (value + color % prime * power) % prime;
    power = power * point % prime;
  }
  return value;
}

// One hop of the colours' way. A node holds those that it has `heard` of in
// increasing order, and passes on the `fresh` ones, which the hop before
// brought. It need not know whose they are.
struct ColorHop {
  using Message = Payload;
  uint32_t color_bits;
  uint64_t most_fresh;

  uint64_t max_bits(const Knowledge& /*known*/) const {
    return (Rounds(most_fresh) * color_bits).count();
  }

  void PassOn(auto& node, List<uint64_t> fresh) const {
    if (fresh.empty()) return;
    BitWriter& writer = node.Compose();
    for (const uint64_t color : fresh) writer.Put(color, color_bits);
    node.Broadcast(writer);
    fresh.Clear();
  }
};

struct CollectColors : ColorHop {
  void Step(auto& node, List<uint64_t> heard, List<uint64_t> fresh,
            Flag has_fresh) const {
    if (node.step() == 0) return PassOn(node, fresh);
    for (const auto mail : node.inbox()) {
      for (BitReader reader(mail.message); !reader.done();) {
        const uint64_t color = reader.Get(color_bits);
        if (!std::binary_search(heard.begin(), heard.end(), color))
          fresh.PushBack(color);
      }
    }
    std::sort(fresh.begin(), fresh.end());
    fresh.Resize(std::unique(fresh.begin(), fresh.end()) - fresh.begin());
    has_fresh = !fresh.empty();
    std::copy(fresh.begin(), fresh.end(), heard.Extend(fresh.size()));
    std::sort(heard.begin(), heard.end());
  }
};

// The last hop brings the most colours, so they are read from the inbox and
// never stored.
struct ChooseColor : ColorHop {
  LinialStep plan;

  bool StandsAloneAt(auto& node, uint64_t own, std::span<const uint64_t> heard,
                     uint64_t point) const {
    const uint64_t value = PolynomialOfColorAt(own, plan.prime, point);
    const auto clashes = [&](uint64_t other) {
      return other != own &&
             PolynomialOfColorAt(other, plan.prime, point) == value;
    };
    for (const auto mail : node.inbox()) {
      for (BitReader reader(mail.message); !reader.done();) {
        if (clashes(reader.Get(color_bits))) return false;
      }
    }
    return std::none_of(heard.begin(), heard.end(), clashes);
  }

  void Step(auto& node, bool candidate, std::span<const uint64_t> heard,
            List<uint64_t> fresh, uint64_t& color) const {
    if (node.step() == 0) {
      if (candidate) node.WakeAt(1);
      return PassOn(node, fresh);
    }
    uint64_t point = 0;
    while (point < plan.points && !StandsAloneAt(node, color, heard, point))
      ++point;
    node.Require(point < plan.points, "finds no free colour");
    color = point * plan.prime + PolynomialOfColorAt(color, plan.prime, point);
  }
};

// The hop in which the colours of a `layer` of nodes are passed on.
ColorHop HopOfLayer(const LinialStep& step, uint64_t layer) {
  return {BitsFor(step.colors_before - 1), std::min(layer, step.colors_before)};
}

}  // namespace

std::vector<LinialStep> PlanLinial(const Knowledge& known, uint64_t k,
                                   uint64_t colors) {
  const uint64_t neighbors = MostWithin(known, k);
  std::vector<LinialStep> steps;
  while (const auto step = BestLinialStep(colors, neighbors)) {
    if (step->colors_after() > colors - colors / 16) break;
    steps.push_back(*step);
    colors = step->colors_after();
  }
  return steps;
}

Rounds LinialRounds(const Knowledge& known, uint64_t k,
                    std::span<const LinialStep> steps) {
  Rounds rounds = 0;
  for (const LinialStep& step : steps) {
    for (const uint64_t layer : LayerBounds(known, k - 1))
      rounds =
          rounds + known.RoundsFor(HopOfLayer(step, layer).max_bits(known));
  }
  return rounds;
}

void ReduceColors(Network& net, uint64_t k, std::span<const LinialStep> steps,
                  const NodeSet& candidates, PerNode<uint64_t>& colors) {
  if (steps.empty()) return;
  const std::vector<uint64_t> layers = LayerBounds(net.knowledge(), k - 1);
  PerNodeList<uint64_t> heard(net.size());
  PerNodeList<uint64_t> fresh(net.size());
  for (const LinialStep& step : steps) {
    const Scope phase = net.Phase("linial");
    net.Local(
        "begin", nullptr,
        [](auto& /*node*/, bool candidate, uint64_t color, List<uint64_t> all,
           List<uint64_t> news) {
          const std::span<const uint64_t> own(&color, candidate ? 1 : 0);
          all.Assign(own);
          news.Assign(own);
        },
        candidates, std::as_const(colors), heard, fresh);
    NodeSet senders = candidates;
    for (size_t hop = 0; hop + 1 < layers.size(); ++hop) {
      NodeSet has_fresh(net.size());
      net.Run("collect", CollectColors{HopOfLayer(step, layers[hop])},
              {.budget = 1, .fragment = true, .starters = &senders}, heard,
              fresh, has_fresh);
      senders = std::move(has_fresh);
    }
    net.Run("choose", ChooseColor{HopOfLayer(step, layers.back()), step},
            {.budget = 1, .fragment = true, .audience = &candidates},
            candidates, std::as_const(heard), fresh, colors);
  }
}

}  // namespace lockstep
