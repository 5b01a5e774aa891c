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
    : ports_([&] {
        host.CheckSizes("virtual network", std::array{ArrayOf(degrees)},
                        {&members});
        return std::make_unique<Graph>(
            PortRows(degrees.Collect(), host.graph_.labels()));
      }()),
      overlay_(new internal::Overlay{carrier, host.slowdown_, members,
                                     Parcels(host.size()), Parcels(host.size()),
                                     Buffer<Port>(host.size())}),
      graph_(*ports_),
      ids_(host.ids_),
      knowledge_(knowledge),
      ledger_(host.ledger_),
      tuning_(host.tuning_),
      slowdown_(carrier.Slowdown() * host.slowdown_),
      executor_(graph_, ids_, knowledge_, ledger_, tuning_, overlay_.get()) {
  RefuseFaults("a virtual network");
}

void Network::Phase(std::string_view name, Rounds budget,
                    absl::FunctionRef<void()> body) {
  const Scope phase(ledger_, name);
  const uint64_t start = ledger_.now();
  budget = budget * slowdown_;
  const Rounds end = budget + start;
  internal::Witness* witness = ledger_.supervision().witness;
  if (witness != nullptr) {
    witness->Starts(ledger_,
                    {internal::TimeGiven::Kind::kPhase, budget.count()});
  }
  body();
  if (ledger_.now() > end.count()) {
    FailModel(absl::StrCat("phase ", Quoted(ledger_.path()), ", round ",
                           ledger_.now(), ": took ", ledger_.now() - start,
                           " rounds, but its budget is ", budget.count()));
  }
  const Scope idle(ledger_, "idle");
  ledger_.WaitUntil(end);
  if (witness != nullptr) witness->BudgetedPhaseEnds();
}

void Network::KeepTimeByComponent() {
  if (internal::Witness* witness = ledger_.supervision().witness) {
    witness->ComponentsKeepOwnTime();
  }
}

void Network::Repeat(uint64_t count, absl::FunctionRef<bool(uint64_t)> body) {
  internal::Witness* witness = ledger_.supervision().witness;
  if (witness != nullptr) {
    witness->Starts(ledger_, {internal::TimeGiven::Kind::kRepeat, count});
  }
  const uint64_t start = ledger_.now();
  uint64_t length = 0;
  uint64_t next = 0;
  for (bool more = true; more && next < count; ++next) {
    const Scope iteration(ledger_, next);
    const uint64_t before = ledger_.now();
    more = body(next);
    if (next == 0) length = ledger_.now() - before;
    if (ledger_.now() - before == length) continue;
    FailModel(absl::StrCat(
        ledger_.path().empty() ? "" : "phase " + Quoted(ledger_.path()) + ", ",
        "round ", ledger_.now(),
        ": the iterations of a Repeat must be equally long, so test for its "
        "end "
        "after the work; iteration ",
        next, " took ", ledger_.now() - before, " rounds, but the first took ",
        length));
  }

  if (witness != nullptr && next < count) {
    if (const uint64_t probes = witness->StartProbing(count - next)) {
      for (uint64_t i = 0; i < probes; ++i) {
        const uint64_t index = i + 1 < probes ? next + i : count - 1;
        ledger_.WaitUntil(Rounds(length) * index + start);
        const Scope iteration(ledger_, index);
        body(index);
      }
      witness->StopProbing();
    }
  }
  const Scope idle(ledger_, "idle");
  ledger_.WaitUntil(Rounds(length) * count + start);
}

void Network::CheckSizes(std::string_view name,
                         std::span<const internal::LocalArray> locals,
                         std::initializer_list<const NodeSet*> sets) const {
  const auto check = [&](const internal::LocalArray& array, size_t place) {
    if (overlay_ != nullptr && array.describes_edges &&
        array.offsets != graph_.offsets().data()) {
      FailModel(absl::StrCat(
          "phase ", Quoted(ledger_.path()), ": local ", place,
          " has the ports of another network, as the weights of G do; a "
          "virtual network has ports of its own"));
    }
    if (array.nodes == size()) return;
    if (array.nodes > size()) {
      // Spare room does no harm, but a member that is no node would.
      if (array.kind != internal::LocalArray::Kind::kSet) return;
      const auto* words = static_cast<const uint64_t*>(array.data);
      uint64_t beyond = words[size() / 64] >> (size() % 64);
      for (size_t w = size() / 64 + 1; w < CeilDiv(array.nodes, 64); ++w) {
        beyond |= words[w];
      }
      if (beyond == 0) return;
    }
    const std::string& path = ledger_.path();
    FailModel(absl::StrCat(
        "phase ",
        Quoted(absl::StrCat(path, path.empty() || name.empty() ? "" : "/",
                            std::string(name))),
        ": ",
        place == 0 ? "a NodeSet that says who takes part"
                   : absl::StrCat("local ", place, ", a ",
                                  std::string(array.type), ","),
        " has room for ", array.nodes, " nodes, but the network has ", size(),
        "; make it with net.size(), or a PerPort with net.NewPerPort"));
  };
  for (size_t i = 0; i < locals.size(); ++i) check(locals[i], i + 1);
  for (const NodeSet* set : sets) {
    if (set != nullptr) check(ArrayOf(*set), 0);
  }
}

void Network::NoteDecided(const NodeSet& nodes) {
  if (!executor_.keeps_notes()) return;
  Local("decided", &nodes, [](LocalNode& node) { node.NoteDecided(); });
}

void Network::RefuseFaults(std::string_view tool) const {
  if (ledger_.instruments().faults == nullptr) return;
  FailInput(absl::StrCat("the algorithm cannot run under faults, since ",
                         std::string(tool), " relies on every message"));
}

NodeSet Network::Publish(const NodeSet& set) {
  NodeSet output(size());
  Local(
      "publish", &set,
      [](auto& node, Flag member) { node.SetOutput(member, true); }, output);
  return output;
}

}  // namespace lockstep
