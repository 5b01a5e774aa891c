#include <lockstep/algorithms/trees/spanning_tree.h>

namespace lockstep {
namespace {

// Every node starts a BFS token in step 0 and follows the best that it has
// seen, so a token's depth at a node is the step in which it arrives.
//
// A node that still follows a token two steps later knows that all its
// neighbours have followed it, and which of them are one level deeper. When
// those have all echoed, it echoes. Only the winner hears a complete echo, in
// step 2h + 2, and then sends a last wave down. From the step in which that
// arrives each node works out h, and so the step in which the phase ends and
// all halt.
struct Election {
  enum Kind : uint8_t { kToken, kEchoFromEven, kEchoFromOdd, kOver };
  struct Message {
    uint32_t rank;
    bool outsider;  // The token's owner is not a candidate.
    Kind kind;
  };
  struct State {
    uint64_t token;
    uint32_t awaited_echoes;
    bool over;
  };

  static auto widths(const Knowledge& known) {
    return Widths(known.id_bits, 1, 2);
  }

  void Step(auto& node, bool candidate, State& state, TreePlace& place) const {
    const uint64_t step = node.step();
    if (step == 0) {
      const uint64_t rank =
          Scramble(node.id(), node.knowledge().stored_id_bits());
      return Follow(node, Token(rank, !candidate), kNoPort, state, place);
    }
    if (state.over) {
      if (step == Steps(place.height)) node.Halt();
      return;
    }

    uint64_t best = state.token;
    Port best_port = kNoPort;
    uint32_t followers = 0;
    uint32_t echoes = 0;
    for (const auto [port, message] : node.inbox()) {
      if (message.kind == kOver) return Finish(node, state, place);
      const uint64_t token = Token(message.rank, message.outsider);
      if (token < best && message.kind == kToken) {
        best = token;
        best_port = port;
      }
      followers += token == state.token && message.kind == kToken;
      echoes += token == state.token && message.kind == Echo(place.depth + 1);
    }
    if (best_port != kNoPort)
      return Follow(node, best, best_port, state, place);

    if (step == uint64_t{place.depth} + 2) {
      state.awaited_echoes = followers;
    } else if (state.awaited_echoes != 0) {
      state.awaited_echoes -= echoes;
    } else {
      return;
    }
    if (state.awaited_echoes != 0) return;
    if (place.depth == 0) return Finish(node, state, place);
    Say(node, state, Echo(place.depth));
  }

  static uint64_t Steps(uint64_t height) { return 3 * height + 2; }
  static uint64_t Token(uint64_t rank, bool outsider) {
    return static_cast<uint64_t>(outsider) << 32 | rank;
  }
  static Kind Echo(uint32_t depth) {
    return depth % 2 == 0 ? kEchoFromEven : kEchoFromOdd;
  }
  static void Say(auto& node, const State& state, Kind kind) {
    node.Broadcast(
        {static_cast<uint32_t>(state.token), state.token >> 32 != 0, kind});
  }

  static void Follow(auto& node, uint64_t token, Port parent, State& state,
                     TreePlace& place) {
    state = {token, 0, false};
    place.parent = parent;
    place.depth = static_cast<uint32_t>(node.step());
    Say(node, state, kToken);
    node.WakeAt(node.step() + 2);
  }

  static void Finish(auto& node, State& state, TreePlace& place) {
    place.height = static_cast<uint32_t>((node.step() - place.depth - 2) / 2);
    place.root_is_candidate = state.token >> 32 == 0;
    if (place.depth == place.height) return node.Halt();
    Say(node, state, kOver);
    state.over = true;
    node.WakeAt(Steps(place.height));
  }
};

}  // namespace

SpanningTree ElectLeaders(Network& net, const NodeSet& candidates) {
  net.RefuseFaults("the election of a spanning tree");
  PerNode<Election::State> states(net.size());
  SpanningTree tree(net.size());
  net.Run("election", Election{}, {.fragment = true}, candidates, states, tree);
  return tree;
}

Rounds ElectionRounds(const Knowledge& known) {
  return Rounds(Election::Steps(std::max<uint64_t>(known.nodes, 1) - 1)) *
         known.RoundsFor(internal::FormatOf(Election{}, known).max_bits());
}

}  // namespace lockstep
