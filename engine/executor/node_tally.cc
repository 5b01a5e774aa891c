#include <algorithm>
#include <utility>

#include <lockstep/engine/executor/node_tally.h>

namespace lockstep::internal {

uint64_t Decisions::Add(const BlockNote& note, uint64_t round) {
  uint64_t& declared = declared_.words()[note.block];
  const uint64_t nodes = (note.decided | note.output) & ~declared;
  declared |= note.decided;
  for (uint64_t rest = nodes; rest != 0; rest &= rest - 1)
    rounds_[64 * note.block + LowestBit(rest)] = round;
  return nodes;
}

NodeTally::NodeTally(NodeIndex nodes)
    : decisions_(nodes), slept_(nodes), last_seen_(nodes), asleep_(nodes) {
  costs_.awake.resize(nodes);
  costs_.sent.resize(nodes);
  costs_.received.resize(nodes);
}

void NodeTally::ActsUntil(NodeIndex node, uint64_t round) {
  last_seen_[node] = std::max(last_seen_[node], round);
  costs_.awake[node] = last_seen_[node] - slept_[node];
}

void NodeTally::Sends(NodeIndex node, uint64_t round, uint64_t pieces,
                      uint64_t copies) {
  costs_.sent[node] += pieces * copies;
  ActsUntil(node, round + pieces);
}

void NodeTally::Receives(NodeIndex node, uint64_t pieces) {
  if (!asleep_.Contains(node)) costs_.received[node] += pieces;
}

void NodeTally::Act(uint32_t block, uint64_t nodes, uint64_t round) {
  for (; nodes != 0; nodes &= nodes - 1)
    ActsUntil(64 * block + LowestBit(nodes), round);
}

void NodeTally::Decide(std::span<const BlockNote> notes, uint64_t round) {
  for (const BlockNote& note : notes)
    Act(note.block, decisions_.Add(note, round), round);
}

void NodeTally::FallsAsleep(NodeIndex node, uint64_t round) {
  asleep_.Insert(node);
  last_seen_[node] = std::max(last_seen_[node], round);
}

void NodeTally::Wakes(NodeIndex node, uint64_t round) {
  asleep_.Erase(node);
  slept_[node] += round - std::exchange(last_seen_[node], round);
}

NodeCosts NodeTally::Finish(uint64_t rounds, const NodeSet& excused,
                            const NodeSet& silent) && {
  costs_.decided = decisions_.rounds();
  for (NodeIndex node = 0; node < asleep_.universe(); ++node) {
    uint64_t& decided = costs_.decided[node];
    if (decided == NodeCosts::kNever && excused.Contains(node)) decided = 0;
    // The rest of a budget is not charged if nothing happens in it.
    decided =
        silent.Contains(node) ? NodeCosts::kNever : std::min(decided, rounds);
    costs_.awake[node] = std::min(costs_.awake[node], rounds);
  }
  return std::move(costs_);
}

}  // namespace lockstep::internal
