// Per-port traffic: for ten rounds, nodes send a different word on each port
// and add up their whole inbox, ports included.
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/bench/peers/contenders.h>
#include <lockstep/bench/peers/timed.h>
#include <lockstep/engine/base/parallel.h>
#include <lockstep/engine/runtime/network.h>

namespace lockstep::suite {
namespace {

constexpr uint32_t kExchanges = 10;

uint32_t WordFor(NodeId id, Port port, uint64_t round) {
  return id * 0x9e3779b1 + port + static_cast<uint32_t>(round);
}

// One node in `one_in`, which is a power of two, sends in every round.
bool Sends(NodeId id, uint32_t one_in) { return (Mix(id) & (one_in - 1)) == 0; }

struct Exchange {
  using Message = uint32_t;
  auto widths(const Knowledge& /*known*/) const { return Widths(32); }

  void Step(auto& node, bool sender, uint32_t& sum) const {
    uint32_t heard = 0;
    for (const auto [port, word] : node.inbox()) heard += word ^ port;
    sum += heard;
    if (!sender || node.step() == kExchanges) return;
    for (Port port = 0; port < node.degree(); ++port) {
      node.Send(port, WordFor(node.id(), port, node.step()));
    }
    node.WakeAt(node.step() + 1);
  }
};

Buffer<uint32_t> EngineExchange(const Graph& graph, uint32_t one_in) {
  Ledger ledger(1);
  Network net(graph, {}, Knowledge::For(graph.nodes(), graph.max_degree()),
              ledger);
  NodeSet senders(net.size());
  net.Local(
      "choose", nullptr,
      [&](auto& node, Flag sender) { sender = Sends(node.id(), one_in); },
      senders);
  PerNode<uint32_t> sums(net.size());
  net.Run("exchange", Exchange{}, {.budget = kExchanges, .starters = &senders},
          std::as_const(senders), sums);
  return std::move(sums).Release();
}

// Two slots per arc, and an index of reverse arcs, built and prefetched as the
// engine does.
Buffer<uint32_t> BareExchange(const Graph& graph) {
  const ArcIndex* offsets = graph.offsets().data();
  const auto for_each_node = [&](const auto& visit) {
    ParallelFor(graph.nodes(), 1 << 10, [&](size_t begin, size_t end) {
      for (auto v = static_cast<NodeIndex>(begin); v < end; ++v) visit(v);
    });
  };
  const Buffer<uint32_t> reverse = internal::ReverseArcs(graph);
  Buffer<uint32_t> sums(graph.nodes());
  Buffer<uint32_t> read(graph.arcs());
  Buffer<uint32_t> written(graph.arcs());
  for (uint32_t round = 0; round <= kExchanges; ++round) {
    for_each_node([&, in = read.data(), out = written.data(),
                   back = reverse.data(), round](NodeIndex v) {
      const ArcIndex first = offsets[v];
      const auto degree = static_cast<Port>(offsets[v + 1] - first);
      uint32_t heard = 0;
      for (Port port = 0; round != 0 && port < degree; ++port) {
        __builtin_prefetch(in +
                           back[first + port + internal::kReverseLookahead]);
        heard += in[back[first + port]] ^ port;
      }
      sums[v] += heard;
      for (Port port = 0; round != kExchanges && port < degree; ++port) {
        out[first + port] = WordFor(v, port, round);
      }
    });
    std::swap(read, written);
  }
  return sums;
}

auto SumsCheck(const Graph& graph, uint32_t one_in) {
  return [&graph, one_in](const Buffer<uint32_t>& sums) -> Verdict {
    Buffer<Port> next_port(graph.nodes());
    for (NodeIndex v = 0; v < graph.nodes(); ++v) {
      uint32_t sum = 0;
      Port port = 0;
      for (const NodeIndex u : graph.neighbors(v)) {
        for (uint32_t round = 0; Sends(u, one_in) && round < kExchanges;
             ++round) {
          sum += WordFor(u, next_port[u], round) ^ port;
        }
        ++next_port[u];
        ++port;
      }
      if (sum != sums[v]) return {{}, absl::StrCat("node ", v, " is wrong")};
    }
    return {};
  };
}

}  // namespace

Contender PortExchange(uint32_t one_in) {
  return {
      absl::StrCat("exchange/one-in:", one_in), [one_in](const Graph& graph) {
        return Timed([&graph, one_in] { return EngineExchange(graph, one_in); },
                     SumsCheck(graph, one_in));
      }};
}

Contender BareExchangeLoop() {
  return {"bare-exchange", [](const Graph& graph) {
            return Timed([&graph] { return BareExchange(graph); },
                         SumsCheck(graph, 1));
          }};
}

}  // namespace lockstep::suite
