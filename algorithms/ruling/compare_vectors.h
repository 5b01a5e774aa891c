#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <lockstep/algorithms/trees/scratch.h>
#include <lockstep/engine/model/lists.h>
#include <lockstep/engine/model/message.h>

namespace lockstep {

// Members that are at least `distance` apart each draw a vector, and learn at
// which positions it equals that of a member exactly so far away. The vectors
// spread through disjoint balls and meet at their rims, and masks of the
// collisions return. A member to which no mask returns has no such rival.
struct CompareVectors {
  using Message = Payload;
  struct State {
    uint64_t collisions;
    NodeId owner;
    Port parent;
  };
  uint64_t distance;
  uint64_t values;
  uint32_t positions;

  uint64_t radius() const { return (distance - 1) / 2; }
  uint64_t steps() const { return 2 * radius() + 2; }
  uint64_t max_bits(const Knowledge& known) const {
    return known.id_bits + uint64_t{positions} * CeilLog2(values);
  }

  // A vector is kept only by its member and at the rim.
  void Step(auto& node, State& state, Flag in_ball, Flag has_rival,
            List<uint32_t> vector) const {
    if (node.step() <= radius()) {
      if (!in_ball) Join(node, state, vector);
      in_ball = true;
    } else if (node.step() == radius() + 1) {
      if (in_ball == (distance % 2 == 1))
        Compare(node, state, has_rival,
                in_ball ? vector.span() : std::span<uint32_t>());
    } else {
      uint64_t mask = 0;
      for (const auto mail : node.inbox())
        mask |= BitReader(mail.message).Get(positions);
      Return(node, state, has_rival, mask);
    }
  }

  void Join(auto& node, State& state, List<uint32_t> vector) const {
    const uint32_t id_bits = node.knowledge().id_bits;
    BitWriter& message = node.Compose();
    state = {0, node.id(), kNoPort};
    if (node.step() == 0) {
      message.Put(node.id(), id_bits);
      for (uint32_t i = 0; i < positions; ++i)
        message.Put(node.random().Below(values), CeilLog2(values));
    } else {
      const auto [port, payload] = *node.inbox().begin();
      message.Append(payload);
      state.parent = port;
    }
    BitReader reader(message.payload());
    state.owner = static_cast<NodeId>(reader.Get(id_bits));
    vector.Resize(node.step() == 0 || node.step() == radius() ? positions : 0);
    for (uint32_t& value : vector)
      value = static_cast<uint32_t>(reader.Get(CeilLog2(values)));
    node.Broadcast(message);
  }

  // At an odd distance, a node of the rim compares its `own` vector with those
  // of other balls. At an even one, a node between balls compares all that it
  // hears.
  void Compare(auto& node, State& state, Flag has_rival,
               std::span<const uint32_t> own) const {
    struct Heard {
      NodeId owner;
      Port port;
      BitReader rest;
      uint64_t mask;
    };
    auto& heard = Scratch<std::vector<Heard>>();
    for (const auto [port, payload] : node.inbox()) {
      BitReader reader(payload);
      const auto owner =
          static_cast<NodeId>(reader.Get(node.knowledge().id_bits));
      if (distance % 2 == 0 || owner != state.owner)
        heard.push_back({owner, port, reader, 0});
    }
    const auto key = [](const Heard& h) { return std::pair(h.owner, h.port); };
    std::sort(heard.begin(), heard.end(),
              [&](const Heard& a, const Heard& b) { return key(a) < key(b); });
    heard.erase(std::unique(heard.begin(), heard.end(),
                            [](const Heard& a, const Heard& b) {
                              return a.owner == b.owner;
                            }),
                heard.end());
    if (heard.size() < (own.empty() ? 2 : 1)) return;

    uint64_t own_mask = 0;
    for (uint32_t position = 0; position < positions; ++position) {
      auto& by_value = Scratch<std::vector<uint64_t>, CompareVectors>();
      for (size_t i = 0; i < heard.size(); ++i) {
        const uint64_t value = heard[i].rest.Get(CeilLog2(values));
        if (own.empty()) by_value.push_back(value << 32 | i);
        if (!own.empty() && value == own[position])
          own_mask |= uint64_t{1} << position;
      }
      std::sort(by_value.begin(), by_value.end());
      for (size_t i = 1; i < by_value.size(); ++i) {
        if (by_value[i] >> 32 != by_value[i - 1] >> 32) continue;
        for (const size_t j : {i - 1, i})
          heard[static_cast<uint32_t>(by_value[j])].mask |= uint64_t{1}
                                                            << position;
      }
    }
    if (!own.empty()) return Return(node, state, has_rival, own_mask);
    for (const Heard& other : heard)
      node.Send(other.port, node.Compose().Put(other.mask, positions));
  }

  void Return(auto& node, State& state, Flag has_rival, uint64_t mask) const {
    has_rival = true;
    state.collisions |= mask;
    if (state.parent != kNoPort)
      node.Send(state.parent, node.Compose().Put(mask, positions));
  }
};

}  // namespace lockstep
