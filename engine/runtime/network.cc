#include <numeric>
#include <utility>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/base/text.h>
#include <lockstep/engine/runtime/network.h>

namespace lockstep {

namespace {

// Rows that list a node's ports in place of its neighbours.
Graph PortRows(std::span<const uint32_t> degrees, const Labels& labels) {
  Buffer<ArcIndex> offsets(degrees.size() + 1);
  std::inclusive_scan(degrees.begin(), degrees.end(), offsets.begin() + 1,
                      std::plus<>(), ArcIndex{0});
  Buffer<NodeIndex> ports(offsets[degrees.size()]);
  for (size_t node = 0; node < degrees.size(); ++node) {
    std::iota(ports.begin() + offsets[node], ports.begin() + offsets[node + 1],
              0);
  }
  return {std::move(offsets), std::move(ports), labels};
}

}  // namespace

Network::Network(const Graph& graph, std::span<const NodeId> ids,
                 const Knowledge& knowledge, Ledger& ledger,
                 const Tuning& tuning)
    : graph_(graph),
      ids_(ids),
      knowledge_(knowledge),
      ledger_(ledger),
      tuning_(tuning),
      executor_(graph, ids, knowledge_, ledger, tuning, nullptr) {}

Network::Network(Network& host, const NodeSet& members,
                 const PerNode<uint32_t>& degrees, const Knowledge& knowledge,
                 Carrier& carrier)
    : ports_(std::make_unique<Graph>(
          PortRows(degrees.Collect(), host.graph_.labels()))),
      overlay_(new internal::Overlay{carrier, host.slowdown_, members,
                                     Parcels(host.size()), Parcels(host.size()),
                                     Buffer<Port>(host.size())}),
      graph_(*ports_),
      ids_(host.ids_),
      knowledge_(knowledge),
      ledger_(host.ledger_),
      tuning_(host.tuning_),
      slowdown_(carrier.Slowdown() * host.slowdown_),
      executor_(graph_, ids_, knowledge_, ledger_, tuning_, overlay_.get()) {}

void Network::Phase(std::string_view name, Rounds budget,
                    absl::FunctionRef<void()> body) {
  const Scope phase(ledger_, name);
  const uint64_t start = ledger_.now();
  budget = budget * slowdown_;
  const Rounds end = budget + start;
  body();
  if (ledger_.now() > end.count()) {
    FailModel(absl::StrCat("phase ", Quoted(ledger_.path()), ", round ",
                           ledger_.now(), ": took ", ledger_.now() - start,
                           " rounds, but its budget is ", budget.count()));
  }
  const Scope idle(ledger_, "idle");
  ledger_.WaitUntil(end);
}

void Network::Repeat(uint64_t count, absl::FunctionRef<bool(uint64_t)> body) {
  const uint64_t start = ledger_.now();
  uint64_t length = 0;
  bool more = true;
  for (uint64_t index = 0; more && index < count; ++index) {
    const Scope iteration(ledger_, index);
    const uint64_t before = ledger_.now();
    more = body(index);
    if (index == 0) length = ledger_.now() - before;
    if (ledger_.now() - before == length) continue;
    FailModel(absl::StrCat("phase ", Quoted(ledger_.path()), ", round ",
                           ledger_.now(), ": iteration ", index, " took ",
                           ledger_.now() - before,
                           " rounds, but the first took ", length));
  }
  const Scope idle(ledger_, "idle");
  ledger_.WaitUntil(Rounds(length) * count + start);
}

NodeSet Network::Publish(const NodeSet& set) {
  NodeSet output(size());
  Local(
      "publish", &set,
      [](auto& node, Flag member) { node.SetOutput(member, true); }, output);
  return output;
}

}  // namespace lockstep
