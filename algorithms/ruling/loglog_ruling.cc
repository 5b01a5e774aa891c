#include <algorithm>
#include <cmath>
#include <utility>

#include <lockstep/algorithms/ruling/loglog_ruling.h>
#include <lockstep/algorithms/sparsify/sample.h>

namespace lockstep {

LogLogPlan::LogLogPlan(const Knowledge& known, uint64_t power) : k(power) {
  const double log_nodes =
      std::log(static_cast<double>(std::max<uint64_t>(known.nodes, 2)));
  const double goal = std::ceil(16 * log_nodes);  // lambda.
  auto crowd = static_cast<double>(PowerDegreeBound(known, k) + 1);
  while (crowd > 2 * goal) {
    crowd = std::ceil(std::sqrt(goal * crowd));
    crowds.push_back(static_cast<uint64_t>(crowd));
    chances.push_back(goal / (2 * crowd));
  }
  // A larger bound holds too, and keeps a mask of the positions in one word.
  crowd = std::max(crowd, 16.0);
  values = static_cast<uint64_t>(crowd * crowd);
  positions = static_cast<uint32_t>(std::ceil(4 * log_nodes / std::log(crowd)));
}

Rounds LogLogPlan::FirstPassRounds(const Knowledge& known) const {
  Rounds rounds = 2 * Radius(1);
  for (uint64_t distance = 1; distance <= k; ++distance) {
    const CompareVectors compare = {distance, values, positions};
    rounds =
        rounds + compare.steps() * known.RoundsFor(compare.max_bits(known));
  }
  return rounds;
}

LogLogRuling::LogLogRuling(Network& net, LogLogPlan plan,
                           const NodeSet& candidates, const NodeSet* region,
                           Observer observe)
    : net_(net),
      plan_(std::move(plan)),
      region_(region),
      observe_(std::move(observe)),
      balls_(net, region),
      waiting_(candidates),
      rulers_(net.size()),
      labeled_(net.size()),
      states_(net.size()),
      vectors_(net.size()),
      colors_(net.size()) {
  Thin();
  Pass();
}

void LogLogRuling::Thin() {
  const Scope phase = net_.Phase("coarse");
  for (size_t index = 0; index < plan_.chances.size(); ++index) {
    const Scope iteration = net_.Iteration(index);
    const NodeSet sampled = SampleNodes(net_, waiting_, plan_.chances[index]);
    waiting_ -= balls_.Flood(2 * plan_.k, sampled, waiting_ - sampled);
    if (observe_) observe_(true, index, waiting_);
  }
}

void LogLogRuling::Pass() {
  const Scope pass = net_.Iteration(passes_++);
  NodeSet members = std::exchange(waiting_, NodeSet(net_.size()));
  const Scope phase = net_.Phase("fine");
  for (uint64_t distance = 1; distance <= plan_.k; ++distance) {
    const Scope epoch = net_.Iteration(distance);
    waiting_ |= Epoch(distance, members);
    if (observe_) observe_(false, distance, members);
  }
  waiting_ -= balls_.Flood(plan_.k, members, waiting_);
  rulers_ |= members;
}

NodeSet LogLogRuling::Label() {
  const Scope phase = net_.Phase("balls");
  NodeSet fresh = rulers_ - labeled_;
  balls_.Label(fresh);
  labeled_ = rulers_;
  return fresh;
}

NodeSet LogLogRuling::Epoch(uint64_t distance, NodeSet& members) {
  const CompareVectors compare = {distance, plan_.values, plan_.positions};
  NodeSet in_ball(net_.size());
  NodeSet contested(net_.size());
  net_.Run("color", compare, {compare.steps(), true, region_, &members},
           states_, in_ball, contested, vectors_);
  // The others could neither knock out nor be knocked out.
  contested &= members;

  NodeSet colorless(net_.size());
  net_.Local(
      "choose", &contested,
      [compare](auto& /*node*/, const CompareVectors::State& state, auto vector,
                uint64_t& color, Flag none) {
        const uint32_t position = LowestBit(~state.collisions);
        none = position == compare.positions;
        if (!none) color = position * compare.values + vector[position];
      },
      std::as_const(states_), std::as_const(vectors_), colors_, colorless);
  members -= colorless;

  for (uint32_t bit = 0; bit < plan_.color_bits(); ++bit) {
    contested &= members;
    NodeSet ones(net_.size());
    net_.Local(
        "bit", &contested,
        [bit](auto& /*node*/, uint64_t color, Flag one) {
          one = (color >> bit & 1) != 0;
        },
        std::as_const(colors_), ones);
    members -= balls_.Flood(distance, contested - ones, ones);
  }
  return colorless;
}

}  // namespace lockstep
