// The model of docs/model.md, written as plainly as possible: one thread, every
// node and every round visited, a container per inbox. It shares only the
// types that programs are written in with the engine.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <numeric>
#include <set>
#include <vector>

#include <lockstep/engine/graph/graph.h>
#include <lockstep/engine/model/costs.h>
#include <lockstep/engine/model/message.h>
#include <lockstep/engine/model/schedule.h>

namespace lockstep::testing {

// round, active nodes, messages, bits, widest.
using TraceRow = std::array<uint64_t, 5>;

template <class Program>
struct NaiveNode {
  using Message = typename Program::Message;
  static constexpr bool kLong = std::is_same_v<Message, Payload>;
  using Draft = std::conditional_t<kLong, BitWriter, Message>;

  NodeId id() const { return own_id; }
  uint32_t degree() const { return ports; }
  const Knowledge& knowledge() const { return known; }
  uint64_t step() const { return now; }
  bool has_mail() const { return !received.empty(); }

  auto inbox() const {
    if constexpr (std::is_same_v<Message, Signal>) {
      return received.empty() ? kNoPort : received.begin()->first;
    } else if constexpr (requires { typename Program::Reduction; }) {
      constexpr bool kMinimum =
          std::is_same_v<typename Program::Reduction, Minimum<Message>>;
      Message result = kMinimum ? std::numeric_limits<Message>::max() : 0;
      for (const auto& [port, message] : received) {
        result = kMinimum ? std::min(result, message) : result | message;
      }
      return result;
    } else {
      std::vector<Mail<Message>> mail;
      for (const auto& [port, draft] : received) {
        if constexpr (kLong) {
          mail.push_back({port, draft.payload()});
        } else {
          mail.push_back({port, draft});
        }
      }
      return mail;
    }
  }

  bool InboxImproves(const Message& own) const {
    return std::is_same_v<typename Program::Reduction, Minimum<Message>>
               ? inbox() < own
               : (inbox() & ~own) != 0;
  }

  BitWriter& Compose() { return writer = {}; }
  void Send(Port port, const Draft& draft) { sent[port] = draft; }
  void Broadcast(const Draft& draft) {
    for (Port port = 0; port < ports; ++port) Send(port, draft);
  }
  void WakeAt(uint64_t when) { alarms.insert(when); }
  void Halt() { halted = true; }
  template <class T>
  void SetOutput(T& local, const T& value) {
    output_changed |= local != value;
    local = value;
  }

  NodeId own_id = 0;
  uint32_t ports = 0;
  Knowledge known;
  uint64_t now = 0;
  std::map<Port, Draft> received;
  std::map<Port, Draft> sent;
  std::set<uint64_t> alarms;
  BitWriter writer;
  bool halted = false;
  bool output_changed = false;
};

class NaiveExecutor {
 public:
  NaiveExecutor(const Graph& graph, std::vector<NodeId> ids, Knowledge known)
      : graph_(graph), ids_(std::move(ids)), known_(known) {}

  template <class Program, class State>
  void Run(const Program& program, const Schedule& schedule,
           std::vector<State>& states) {
    const auto in = [](const NodeSet* set, NodeIndex node) {
      return set == nullptr || set->Contains(node);
    };
    std::vector<NaiveNode<Program>> nodes(graph_.nodes());
    for (NodeIndex v = 0; v < nodes.size(); ++v) {
      nodes[v] = {
          .own_id = ids_[v], .ports = graph_.degree(v), .known = known_};
      nodes[v].halted = !in(schedule.participants, v);
      if (in(schedule.starters, v)) nodes[v].WakeAt(0);
    }
    uint64_t step_length = 1;
    while (schedule.fragment && known_.bandwidth != kUnlimited &&
           step_length * known_.bandwidth < WidestMessage(program)) {
      ++step_length;
    }

    for (uint64_t step = 0;; ++step) {
      const bool last = schedule.budget && step == schedule.budget->count();
      for (NodeIndex v = 0; v < nodes.size(); ++v) {
        auto& node = nodes[v];
        node.now = step;
        if (!node.halted && (!last || in(schedule.audience, v)) &&
            (node.has_mail() || node.alarms.contains(step))) {
          program.Step(node, states[v]);
        }
        if (std::exchange(node.output_changed, false)) costs_.rounds = clock_;
        node.received.clear();
      }
      const bool over = std::all_of(
          nodes.begin(), nodes.end(),
          [](const auto& node) { return node.halted && node.sent.empty(); });
      if (schedule.budget ? last : over) return;
      for (uint64_t fragment = 0; fragment < step_length; ++fragment) {
        CountRound(program, nodes, fragment);
      }
      Deliver(nodes);
    }
  }

  const Costs& costs() const { return costs_; }
  const std::vector<TraceRow>& trace() const { return trace_; }

 private:
  template <class Program>
  uint64_t WidestMessage(const Program& program) const {
    if constexpr (std::is_empty_v<typename Program::Message>) {
      return 1;
    } else if constexpr (NaiveNode<Program>::kLong) {
      return program.max_bits(known_);
    } else {
      const auto widths = program.widths(known_);
      return std::accumulate(widths.begin(), widths.end(), uint64_t{0});
    }
  }

  template <class Program>
  void CountRound(const Program& program,
                  const std::vector<NaiveNode<Program>>& nodes,
                  uint64_t fragment) {
    TraceRow row = {clock_++};
    for (const auto& node : nodes) {
      const uint64_t messages_before = row[2];
      for (const auto& entry : node.sent) {
        uint64_t bits = WidestMessage(program);
        if constexpr (NaiveNode<Program>::kLong) bits = entry.second.bits();
        if (bits <= fragment * known_.bandwidth) continue;
        bits = std::min(bits - fragment * known_.bandwidth, known_.bandwidth);
        row[2] += 1;
        row[3] += bits;
        row[4] = std::max(row[4], bits);
      }
      if (row[2] != messages_before) ++row[1];
    }
    if (row[2] == 0) return;
    trace_.push_back(row);
    costs_ = {clock_, costs_.active_rounds + 1, costs_.messages + row[2],
              costs_.bits + row[3], std::max(costs_.max_edge_bits, row[4])};
  }

  template <class Program>
  void Deliver(std::vector<NaiveNode<Program>>& nodes) const {
    for (NodeIndex v = 0; v < nodes.size(); ++v) {
      for (const auto& [port, draft] : nodes[v].sent) {
        const NodeIndex w = graph_.neighbors(v)[port];
        Port back = 0;
        while (graph_.neighbors(w)[back] != v) ++back;
        nodes[w].received[back] = draft;
      }
      nodes[v].sent.clear();
    }
  }

  const Graph& graph_;
  std::vector<NodeId> ids_;
  Knowledge known_;
  uint64_t clock_ = 0;
  Costs costs_;
  std::vector<TraceRow> trace_;
};

}  // namespace lockstep::testing
