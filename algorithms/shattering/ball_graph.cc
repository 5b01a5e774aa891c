#include <algorithm>
#include <utility>
#include <vector>

#include <lockstep/algorithms/decompose/token_link.h>
#include <lockstep/algorithms/shattering/ball_graph.h>
#include <lockstep/algorithms/trees/scratch.h>

namespace lockstep {
namespace {

// A node outside the balls joins the first to reach it, the smallest if they
// tie.
struct ClaimBorder {
  struct Message {
    NodeId ball;
    uint32_t level;
  };
  uint64_t k;
  uint64_t depth;

  auto widths(const Knowledge& known) const {
    return Widths(known.id_bits, BitsFor(depth));
  }

  void Step(auto& node, NodeId& owner, List<SeatPlan> seats) const {
    SeatPlan claim = {{owner, 0}, kNoPort};
    for (const auto [port, message] : node.inbox()) {
      if (message.ball < claim.seat.tree)
        claim = {{message.ball, message.level + 1}, port};
    }
    owner = claim.seat.tree;
    const SeatPlan* held = std::find_if(
        seats.begin(), seats.end(),
        [&](const SeatPlan& plan) { return plan.seat.tree == owner; });
    held != seats.end() ? void(claim = *held) : seats.PushBack(claim);
    if (node.step() < k) node.Broadcast({owner, claim.seat.level});
    node.Halt();
  }
};

struct FindBorders {
  using Message = IdRange;
  using Reduction = Extremes;
  auto widths(const Knowledge& known) const {
    return Widths(known.id_bits, known.id_bits);
  }

  void Step(auto& node, NodeId owner, Flag at_border) const {
    if (owner == kNoLabel) return;
    if (node.step() == 0) node.Broadcast({owner, owner});
    at_border = node.has_mail() && node.inbox() != IdRange{owner, owner};
  }
};

// The layout of the records of one step, which a message's header completes.
struct BallWire {
  uint64_t max_bits;
  uint32_t token_bits;
  uint32_t via_bits;

  TokenWire Of(Payload message) const {
    const auto value_bits = static_cast<uint32_t>(
        BitReader(message).Get(TokenWire::kHeaderBits) / 2);
    const uint64_t most = (max_bits - TokenWire::kHeaderBits) /
                          (token_bits + value_bits + via_bits);
    return {static_cast<uint32_t>(most), token_bits, value_bits, via_bits};
  }

  // Keeps the smallest tokens of shouts, and sums replies by token.
  void Merge(std::span<const Payload> messages, BitWriter& writer) const {
    const TokenWire wire = Of(messages[0]);
    auto& records = Scratch<std::vector<TokenRecord>, BallWire>();
    bool reply = false;
    for (const Payload message : messages) {
      reply = wire.Read(message, 0, [&](const TokenRecord& record) {
        records.push_back(record);
      });
    }
    std::sort(records.begin(), records.end(),
              [](const TokenRecord& a, const TokenRecord& b) {
                return std::pair(a.token, a.via) < std::pair(b.token, b.via);
              });
    size_t size = 0;
    for (const TokenRecord record : records) {
      if (size == 0 || records[size - 1].token != record.token) {
        records[size++] = record;
      } else if (reply) {
        records[size - 1].value += record.value;
      }
    }
    wire.Write(writer, reply,
               std::span(records).first(
                   reply ? size : std::min<size_t>(size, wire.most)));
  }
};

// Nodes at a border pass their ruler's message over it, after their ball's
// name. The receiver of a shout puts in the handle of the edge that it came
// over.
struct CrossBorders {
  using Message = Payload;
  BallWire layout;
  uint32_t port_bits;

  uint64_t max_bits(const Knowledge& known) const {
    return known.id_bits + layout.max_bits;
  }

  void Step(auto& node, const Place& place, NodeId owner,
            std::span<const uint64_t> spread, List<uint64_t> crossed,
            Flag holder) const {
    if (node.step() == 0) {
      return ForEachParcel(spread, [&](uint32_t seat, Payload message) {
        if (place.seats[seat].tree == owner) Pass(node, owner, message);
      });
    }
    for (const auto mail : node.inbox()) {
      BitReader reader(mail.message);
      if (reader.Get(node.knowledge().id_bits) == owner) continue;
      const Payload message = Scratch<BitWriter, CrossBorders>()
                                  .Append(reader, reader.remaining())
                                  .payload();
      const TokenWire wire = layout.Of(message);
      auto& records = Scratch<std::vector<TokenRecord>, CrossBorders>();
      const bool reply = wire.Read(message, 0, [&](const TokenRecord& record) {
        records.push_back({record.token, record.value,
                           uint64_t{node.id()} << port_bits | mail.port});
      });
      AddParcel(
          crossed, SeatOf(place, owner),
          wire.Write(Scratch<BitWriter, BallWire>(), reply, records).payload());
      holder = true;
    }
  }

  void Pass(auto& node, NodeId owner, Payload message) const {
    const TokenWire wire = layout.Of(message);
    const auto named = [&]() -> BitWriter& {
      return node.Compose().Put(owner, node.knowledge().id_bits);
    };
    auto& own = Scratch<std::vector<TokenRecord>, CrossBorders>();
    const bool reply = wire.Read(message, 0, [&](const TokenRecord& record) {
      if (record.via >> port_bits == node.id()) own.push_back(record);
    });
    if (!reply) return node.Broadcast(named().Append(message));
    ForEachHandle(own, [&](uint64_t via, std::span<const TokenRecord> records) {
      node.Send(static_cast<Port>(via & LowBits(port_bits)),
                wire.Write(named(), true, records));
    });
  }
};

NodeSet NodesAtBorders(Network& net, const Balls& balls) {
  NodeSet at_border(net.size());
  net.Run("find-borders", FindBorders{}, {.budget = 1, .fragment = true},
          balls.owners, at_border);
  return at_border;
}

PerNode<uint32_t> OnePortEach(Network& net, const NodeSet& rulers) {
  PerNode<uint32_t> degrees(net.size());
  net.Local(
      "port", &rulers, [](auto& /*node*/, uint32_t& degree) { degree = 1; },
      degrees);
  return degrees;
}

}  // namespace

Balls GrowBalls(Network& net, uint64_t k, const NodeSet& rulers,
                Knockouts& knockouts, const Forest::Bounds& bounds,
                const NodeSet* region) {
  PerNodeList<SeatPlan> seats =
      SearchLabels(net, knockouts.labels(), rulers, bounds);
  PerNode<NodeId> owners = std::move(knockouts.owners());
  NodeSet members(net.size());
  net.Local(
      "members", nullptr,
      [](auto& /*node*/, std::span<const SeatPlan> plans, NodeId& owner,
         Flag member) {
        member = std::any_of(
            plans.begin(), plans.end(),
            [&](const SeatPlan& plan) { return plan.seat.tree == owner; });
        if (!member) owner = kNoLabel;
      },
      std::as_const(seats), owners, members);
  const Forest::Bounds bordered = {bounds.depth + k, bounds.congestion + 1};
  net.Run("borders", ClaimBorder{k, bordered.depth},
          {k, true, region, &members}, owners, seats);
  return {rulers, std::move(members), std::move(owners),
          ForestOf(net, std::move(seats), bordered)};
}

BallGraph::BallGraph(Network& host, const Balls& balls)
    : host_(host),
      balls_(balls),
      port_bits_(std::min(BitsFor(host.knowledge().max_degree), 31U)),
      at_border_(NodesAtBorders(host, balls)),
      at_rulers_(host.size()),
      spread_(host.size()),
      crossed_(host.size()),
      net_(host, balls.rulers, OnePortEach(host, balls.rulers),
           host.knowledge(), *this) {}

Rounds BallGraph::Duration(MessageSize size) const {
  const Knowledge& known = host_.knowledge();
  return BulkRounds(known, balls_.trees.bounds(), size.max_bits) * 2 +
         known.RoundsFor(known.id_bits + size.max_bits);
}

Rounds BallGraph::Slowdown() const {
  // Doubled for the chunks' lengths, which grow with the message.
  return Duration({std::min<uint64_t>(host_.knowledge().bandwidth, 1 << 20),
                   false}) *
         2;
}

void BallGraph::Carry(MessageSize size, const Parcels& sent, Parcels& arrived) {
  // A ruler's own tree is its last seat.
  at_rulers_.holders = sent.holders;
  host_.Local(
      "load", &sent.holders,
      [](auto& /*node*/, const Place& place, auto parcels,
         List<uint64_t> at_root) {
        ForEachParcel(parcels, [&](Port, Payload message) {
          AddParcel(at_root, place.first_root(), message);
        });
      },
      balls_.trees, sent.lists, at_rulers_.lists);
  SendDown(host_, "", balls_.trees, size.max_bits, at_rulers_, spread_);
  at_rulers_.Clear();

  const BallWire layout = {size.max_bits, host_.knowledge().id_bits,
                           via_bits()};
  host_.Run("", CrossBorders{layout, port_bits_},
            {1, true, &at_border_, &spread_.holders}, balls_.trees,
            balls_.owners, std::as_const(spread_.lists), crossed_.lists,
            crossed_.holders);
  spread_.Clear();

  MergeUp(
      host_, "", balls_.trees, size.max_bits, crossed_,
      [&](std::span<const Payload> messages, BitWriter& writer) {
        layout.Merge(messages, writer);
      },
      at_rulers_);
  crossed_.Clear();
  arrived.holders = at_rulers_.holders;
  host_.Local(
      "unload", &arrived.holders,
      [](auto& /*node*/, auto parcels, List<uint64_t> inbox) {
        ForEachParcel(parcels, [&](uint32_t, Payload message) {
          AddParcel(inbox, 0, message);
        });
      },
      std::as_const(at_rulers_.lists), arrived.lists);
  at_rulers_.Clear();
}

}  // namespace lockstep
