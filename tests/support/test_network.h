#pragma once

#include <string>
#include <utility>
#include <vector>

#include <lockstep/engine/base/failure.h>
#include <lockstep/engine/runtime/network.h>

namespace lockstep::testing {

struct Setup {
  std::vector<NodeId> ids;
  uint64_t bandwidth = 0;  // 0: the default.
  uint64_t known_nodes = 0;
  uint64_t known_degree = 0;
  uint64_t seed = 1;
  Supervision supervision;
  Tuning tuning;
};

// A network with all that it needs.
struct TestNetwork {
  explicit TestNetwork(const Graph& graph, Setup given = {})
      : setup(std::move(given)),
        ledger(setup.seed, setup.supervision),
        net(graph, setup.ids, KnowledgeOf(graph, setup), ledger, setup.tuning) {
  }

  static Knowledge KnowledgeOf(const Graph& graph, const Setup& setup) {
    Knowledge known = Knowledge::For(
        std::max<uint64_t>(graph.nodes(), setup.known_nodes),
        std::max<uint64_t>(graph.max_degree(), setup.known_degree));
    if (setup.bandwidth != 0) known.bandwidth = setup.bandwidth;
    return known;
  }

  NodeId id(NodeIndex node) const {
    return setup.ids.empty() ? node : setup.ids[node];
  }
  const Costs& costs() const { return ledger.costs(); }

  Setup setup;
  Ledger ledger;
  Network net;
};

// The status of the Failure that `body` throws, as "CODE: message".
template <class Body>
std::string FailureOf(const Body& body) {
  return Guarded([&] {
           body();
           return absl::OkStatus();
         })
      .ToString();
}

}  // namespace lockstep::testing
