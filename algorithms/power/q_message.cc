// A record is the message's length, unless that is fixed, and the message
// padded to the greatest length. On deep trees it is cut into pieces that
// follow each other. A seat at level l sends piece j in step s - l + j, so the
// j-th pieces of all the records for one receiver climb its tree together.
//
// What crosses an edge in one step is the rows (routes.h) of the seats whose
// turn it is, one after the other. A position holds a 0 if its sender is
// silent, and otherwise a 1 and the piece. Zeros at the end are left out.
#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <absl/container/inlined_vector.h>

#include <lockstep/algorithms/power/q_message.h>
#include <lockstep/algorithms/trees/chunks.h>
#include <lockstep/algorithms/trees/scratch.h>

namespace lockstep {
namespace {

using Contact = QMessenger::Contact;

// What only members use. A relay reads none of it, so it is not fetched for
// one.
struct Mailboxes {
  const NodeSet& members;
  const PerNodeList<Contact>& contacts;
  const PerNodeList<uint32_t>& rows;
  const PerNodeList<uint64_t>& sent;
  PerNodeList<uint64_t>& early_pieces;
  PerNodeList<uint64_t>& arrived;
  PerNodeList<uint64_t>& held;  // Relays use this one too, between stretches.

  struct Own {
    std::span<const Contact> contacts;
    std::span<const uint32_t> rows;
    std::span<const uint64_t> sent;
    List<uint64_t> early_pieces;
    List<uint64_t> arrived;
    List<uint64_t> held;
  };
  struct View {
    internal::BoolView members;
    PerNodeList<Contact>::ConstView contacts;
    PerNodeList<uint32_t>::ConstView rows;
    PerNodeList<uint64_t>::ConstView sent;
    PerNodeList<uint64_t>::View early_pieces;
    PerNodeList<uint64_t>::View arrived;
    PerNodeList<uint64_t>::View held;

    Own At(NodeIndex node) const {
      Own own = {{},           {}, {}, early_pieces.At(node), arrived.At(node),
                 held.At(node)};
      if (members.At(node)) {
        own.contacts = contacts.At(node);
        own.rows = rows.At(node);
        own.sent = sent.At(node);
      }
      return own;
    }
    void Prefetch(NodeIndex node, bool lists) const {
      if (!members.At(node)) return;
      contacts.Prefetch(node, lists);
      rows.Prefetch(node, lists);
      sent.Prefetch(node, lists);
      arrived.Prefetch(node, lists);
    }
  };
  friend View ViewOf(const Mailboxes& all) {
    return {ViewOf(all.members), ViewOf(all.contacts),     ViewOf(all.rows),
            ViewOf(all.sent),    ViewOf(all.early_pieces), ViewOf(all.arrived),
            ViewOf(all.held)};
  }
};

// The most records on a first or last hop. One of the P members that could be
// at the other end is the sender, or the receiver, itself.
uint64_t RecordsAtEnds(const Forest::Bounds& bounds) {
  return std::max<uint64_t>(bounds.congestion, 2) - 1;
}

// The steps of a phase are all equally long. So the climb runs as up to three
// phases, called stretches: the first step, the wide ones, and the last.
struct Stretch {
  uint64_t first_step;
  uint64_t steps;
  uint64_t max_bits;
};

// How the records of one size are cut, and when their pieces move.
struct Timetable {
  Forest::Bounds bounds;
  uint64_t length_bits;
  uint64_t message_bits;
  uint64_t record_bits;
  Pieces pieces;
  uint64_t last_step = pieces.Steps(bounds.depth);

  Timetable(const Knowledge& known, const Forest::Bounds& forest,
            MessageSize size)
      : bounds(forest),
        length_bits(size.fixed ? 0 : BitsFor(size.max_bits)),
        message_bits(size.max_bits),
        record_bits(std::max<uint64_t>(1, length_bits + message_bits)),
        // Even a lone record shares its message with the bit before it.
        pieces(record_bits,
               std::max<uint64_t>(2, QMessenger::MostRecords(forest)),
               forest.depth, known.bandwidth) {}

  // The piece that a seat sends in a step. It is pieces.count() or more if it
  // is not that seat's turn.
  uint64_t PieceAt(Seat seat, uint64_t step) const {
    return step - (bounds.depth - seat.level);
  }

  absl::InlinedVector<Stretch, 3> Stretches(const Knowledge& known) const {
    const Rounds position = pieces.size() + 1;
    const uint64_t narrow = (position * RecordsAtEnds(bounds)).count();
    const uint64_t wide = (position * QMessenger::MostRecords(bounds)).count();
    if (known.RoundsFor(narrow) == known.RoundsFor(wide))
      return {{0, last_step, wide}};
    return {
        {0, 1, narrow}, {1, last_step - 2, wide}, {last_step - 1, 1, narrow}};
  }
};

struct ClimbToReceiver : Timetable {
  using Message = Payload;
  struct Item {
    uint32_t seat;
    uint32_t position;  // In the seat's row, or at a root in the list `rows`.
    BitReader piece;
  };

  Stretch stretch;

  uint64_t max_bits(const Knowledge& /*known*/) const {
    return stretch.max_bits;
  }

  void Step(auto& node, const Place& place, const RouteTable& table,
            const Mailboxes::Own& own, Flag receiver, Flag holder) const {
    const uint64_t step = stretch.first_step + node.step();
    if (node.step() == stretch.steps && step != last_step) {
      for (const auto [port, payload] : node.inbox())
        AddParcel(own.held, port, payload);
      holder = true;
      return;
    }

    auto& items = Scratch<std::vector<Item>>();
    const auto read = [&](Port port, Payload payload) {
      Read(step, place, table, own, place.BranchAt(port), payload, items);
    };
    const bool resumes = node.step() == 0 && holder;
    if (resumes) ForEachParcel(own.held.span(), read);
    for (const auto [port, payload] : node.inbox()) read(port, payload);

    // Pieces reach the root of a tree from step s on.
    if (!items.empty() && step >= bounds.depth &&
        Receive(step - bounds.depth, place, items, own))
      receiver = true;
    if (step != last_step) {
      AddOwnRecords(node, step, place, own, items);
      Forward(node, step, place, table, items);
    }
    if (resumes) {
      own.held.Clear();
      holder = false;
    }
  }

  void Read(uint64_t step, const Place& place, const RouteTable& table,
            const Mailboxes::Own& own, size_t branch, Payload payload,
            std::vector<Item>& items) const {
    const PackedNumbers seats = place.Children(branch);
    BitReader reader(payload);
    for (size_t i = 0; !reader.done(); ++i) {
      const uint32_t seat = seats[i];
      const uint64_t piece = PieceAt(place.seats[seat], step);
      if (piece >= pieces.count()) continue;
      const size_t child = place.ChildrenBegin(branch) + i;
      uint32_t position =
          seat < place.first_root() ? table.StartOf(child) : own.rows[branch];
      for (const uint32_t end = position + table.SendersVia(child);
           position < end && !reader.done(); ++position) {
        if (reader.Get(1) == 0) continue;
        items.push_back({seat, position, reader});
        reader.Skip(pieces.Size(piece));
      }
    }
  }

  void AddOwnRecords(auto& node, uint64_t step, const Place& place,
                     const Mailboxes::Own& own,
                     std::vector<Item>& items) const {
    BitWriter& records = Scratch<BitWriter>();
    const size_t relayed = items.size();
    NextAlarm alarm(step);
    ForEachParcel(own.sent, [&](Port port, Payload message) {
      const uint32_t seat = own.contacts[port].seat;
      if (!alarm.During(bounds.depth - place.seats[seat].level, pieces.count()))
        return;
      records.Put(length_bits == 0 ? 0 : message.bits, length_bits);
      records.Append(message).Put(0, record_bits - length_bits - message.bits);
      items.push_back({seat, 0, BitReader({})});
    });
    // Every stretch wakes the senders as it starts.
    if (alarm.next() < stretch.first_step + stretch.steps)
      node.WakeAt(alarm.next() - stretch.first_step);
    for (size_t i = relayed; i < items.size(); ++i) {
      items[i].piece = BitReader(records.payload());
      items[i].piece.Skip(
          (i - relayed) * record_bits +
          pieces.Offset(PieceAt(place.seats[items[i].seat], step)));
    }
  }

  void Forward(auto& node, uint64_t step, const Place& place,
               const RouteTable& table, std::span<Item> items) const {
    std::sort(items.begin(), items.end(), [](const Item& a, const Item& b) {
      return a.seat != b.seat ? a.seat < b.seat : a.position < b.position;
    });
    auto item = items.begin();
    while (item != items.end() && item->seat < place.first_root()) {
      const size_t index = place.ParentBranch(item->seat);
      const Branch branch = place.branches[index];
      BitWriter& writer = node.Compose();
      uint32_t seat = place.SeatsBegin(index);
      uint64_t row_start = 0;
      uint64_t written = 0;  // Positions, not bits.
      for (; item != items.end() && item->seat < branch.seats_end; ++item) {
        for (; seat < item->seat; ++seat) {
          if (PieceAt(place.seats[seat], step) < pieces.count())
            row_start += table.Senders(seat);
        }
        const uint64_t position = row_start + item->position;
        writer.Put(0, position - std::exchange(written, position + 1))
            .Put(1, 1)
            .Append(item->piece, pieces.Size(PieceAt(place.seats[seat], step)));
      }
      node.Send(branch.port, writer);
    }
  }

  // Takes the pieces that have reached the root, which stand in the same order
  // in every step. Returns whether that completes any message.
  bool Receive(uint64_t piece, const Place& place, std::span<const Item> items,
               const Mailboxes::Own& own) const {
    size_t index = 0;
    if (pieces.count() == 1) {
      for (const Item& item : items) {
        if (item.seat < place.first_root()) continue;
        Unwrap(item.piece, item.position, own);
        ++index;
      }
      return index != 0;
    }
    auto& earlier = Scratch<std::vector<Payload>>();
    const bool last = piece + 1 == pieces.count();
    if (last)
      ForEachParcel(own.early_pieces.span(),
                    [&](Port, Payload part) { earlier.push_back(part); });
    for (Item item : items) {
      if (item.seat < place.first_root()) continue;
      BitWriter& record = Scratch<BitWriter, Item>();
      for (size_t i = index++; i < earlier.size(); i += earlier.size() / piece)
        record.Append(earlier[i]);
      record.Append(item.piece, pieces.Size(piece));
      last ? Unwrap(BitReader(record.payload()), item.position, own)
           : AddParcel(own.early_pieces, 0, record.payload());
    }
    if (last) own.early_pieces.Clear();
    return last && index != 0;
  }

  void Unwrap(BitReader record, uint32_t position,
              const Mailboxes::Own& own) const {
    const uint64_t length =
        length_bits == 0 ? message_bits : record.Get(length_bits);
    AddParcel(own.arrived, own.rows[position],
              Scratch<BitWriter, Contact>().Append(record, length).payload());
  }
};

Routes MeasureRoutes(Network& net, const Forest& trees,
                     const NodeSet& members) {
  const Scope phase = net.Phase("routes");
  return {net, trees, members};
}

}  // namespace

QMessenger::QMessenger(Network& net, const Forest& trees,
                       const NodeSet& members)
    : net_(net),
      trees_(trees),
      members_(members),
      routes_(MeasureRoutes(net, trees, members_)),
      contacts_(net.size()),
      rows_(net.size()),
      early_pieces_(net.size()),
      held_(net.size()) {
  const Scope phase = net.Phase("routes");
  net.Local(
      "contacts", &members,
      [](auto& /*node*/, const Place& place, const RouteTable& table,
         List<Contact> contacts, List<uint32_t> rows) {
        contacts.Resize(place.first_root());
        for (uint32_t seat = 0; seat < contacts.size(); ++seat)
          contacts[seat] = {place.seats[seat].tree, seat};
        std::sort(
            contacts.begin(), contacts.end(),
            [](const Contact& a, const Contact& b) { return a.id < b.id; });
        if (contacts.empty()) return;

        // Until the roll is called, a sender's port is its position.
        auto start = static_cast<uint32_t>(place.branches.size());
        rows.Resize(start + contacts.size());
        std::iota(rows.begin(), rows.end(), 0);
        for (size_t branch = 0; branch < place.branches.size(); ++branch) {
          rows[branch] = start;
          size_t child = place.ChildrenBegin(branch);
          for (const uint32_t seat : place.Children(branch)) {
            if (seat == place.first_root()) start += table.SendersVia(child);
            ++child;
          }
        }
      },
      trees, routes_, contacts_, rows_);
  CallRoll();
}

// Every member sends its ID to all its contacts, which so learn who has which
// position.
void QMessenger::CallRoll() {
  const uint32_t id_bits = net_.knowledge().id_bits;
  Parcels sent(net_.size());
  Parcels arrived(net_.size());
  net_.Local(
      "sign", &members_,
      [=](auto& node, std::span<const Contact> contacts, List<uint64_t> parcels,
          Flag sender) {
        const uint64_t id = node.id();
        for (Port port = 0; port < contacts.size(); ++port)
          AddParcel(parcels, port, {&id, id_bits});
        sender = !contacts.empty();
      },
      std::as_const(contacts_), sent.lists, sent.holders);
  Send("roll-call", {id_bits, true}, sent, arrived);
  net_.Local(
      "note", &arrived.holders,
      [=](auto& /*node*/, std::span<const Contact> contacts,
          std::span<const uint64_t> parcels, List<uint32_t> rows) {
        ForEachParcel(parcels, [&](Port position, Payload message) {
          const uint64_t id = BitReader(message).Get(id_bits);
          const auto contact = std::partition_point(
              contacts.begin(), contacts.end(),
              [&](const Contact& other) { return other.id < id; });
          rows[position] = static_cast<Port>(contact - contacts.begin());
        });
      },
      std::as_const(contacts_), std::as_const(arrived.lists), rows_);
}

Rounds QMessenger::SetupRounds(const Knowledge& known,
                               const Forest::Bounds& bounds) {
  return Routes::Duration(known, bounds) +
         Duration(known, bounds, {known.id_bits, true});
}

void QMessenger::Send(std::string_view name, MessageSize size,
                      const Parcels& sent, Parcels& arrived) {
  const Timetable timetable(net_.knowledge(), trees_.bounds(), size);
  const Mailboxes mailboxes = {members_,   contacts_,     rows_,
                               sent.lists, early_pieces_, arrived.lists,
                               held_.lists};
  for (const Stretch& stretch : timetable.Stretches(net_.knowledge())) {
    const bool resumes = stretch.first_step != 0;
    const NodeSet starters = resumes ? sent.holders | held_.holders : NodeSet();
    net_.Run(name, ClimbToReceiver{timetable, stretch},
             {.budget = stretch.steps,
              .fragment = true,
              .starters = resumes ? &starters : &sent.holders},
             trees_, routes_, mailboxes, arrived.holders, held_.holders);
  }
}

Rounds QMessenger::Duration(const Knowledge& known,
                            const Forest::Bounds& bounds, MessageSize size) {
  Rounds rounds = 0;
  for (const Stretch& stretch : Timetable(known, bounds, size).Stretches(known))
    rounds = rounds + Rounds(stretch.steps) * known.RoundsFor(stretch.max_bits);
  return rounds;
}

uint64_t QMessenger::MostRecords(const Forest::Bounds& bounds) {
  if (bounds.depth <= 2) return RecordsAtEnds(bounds);
  return (Rounds(bounds.congestion) * bounds.congestion).count();
}

}  // namespace lockstep
