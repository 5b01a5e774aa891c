#include <algorithm>
#include <vector>

#include <lockstep/algorithms/trees/bulk.h>
#include <lockstep/algorithms/trees/chunks.h>
#include <lockstep/algorithms/trees/scratch.h>

namespace lockstep {
namespace {

// A chunk is a length and that many bits.
struct Bulk {
  using Message = Payload;
  struct Item {
    uint32_t seat;
    size_t start;  // In words.
    uint64_t bits;
  };

  // The messages that a node has in one step, by seat.
  class Items {
   public:
    void Add(uint32_t seat, BitReader& reader, uint64_t bits) {
      items_.push_back({seat, words_.size(), bits});
      for (; bits > 0; bits -= std::min<uint64_t>(bits, 64))
        words_.push_back(reader.Get(std::min<uint64_t>(bits, 64)));
    }
    void Add(uint32_t seat, Payload payload) {
      BitReader reader(payload);
      Add(seat, reader, payload.bits);
    }
    std::span<Item> Sorted() {
      std::sort(items_.begin(), items_.end(), [](const Item& a, const Item& b) {
        return std::pair(a.seat, a.start) < std::pair(b.seat, b.start);
      });
      return items_;
    }
    Payload Of(const Item& item) const {
      return {words_.data() + item.start, item.bits};
    }

   private:
    std::vector<Item>& items_ = Scratch<std::vector<Item>>();
    std::vector<uint64_t>& words_ = Scratch<std::vector<uint64_t>, Bulk>();
  };

  Forest::Bounds bounds;
  uint64_t longest;

  uint64_t max_bits(const Knowledge& /*known*/) const {
    return WidestMessage(bounds, longest + BitsFor(longest));
  }
  bool shared() const { return bounds.congestion > 1; }

  template <bool kUpwards>
  void Receive(auto& node, const Place& place, Items& items) const {
    ForEachChunk<kUpwards>(node, place, shared(),
                           [&](uint32_t seat, BitReader& reader) {
                             const uint64_t bits = reader.Get(BitsFor(longest));
                             items.Add(seat, reader, bits);
                           });
  }
  void Write(Payload message, BitWriter& writer) const {
    writer.Put(message.bits, BitsFor(longest)).Append(message);
  }
};

struct BulkDown : Bulk {
  void Step(auto& node, const Place& place, std::span<const uint64_t> own,
            List<uint64_t> received, Flag holder) const {
    Items items;
    if (node.step() == 0)
      ForEachParcel(own, [&](uint32_t seat, Payload message) {
        items.Add(seat, message);
      });
    Receive<kFromParents>(node, place, items);
    const auto all = items.Sorted();
    for (const Item& item : all) AddParcel(received, item.seat, items.Of(item));
    holder = true;
    const auto find = [&](uint32_t seat) {
      return std::find_if(all.begin(), all.end(),
                          [&](const Item& item) { return item.seat == seat; });
    };
    SendToChildren(
        node, place, shared(),
        [&](uint32_t seat) { return find(seat) != all.end(); },
        [&](uint32_t seat, BitWriter& writer) {
          Write(items.Of(*find(seat)), writer);
        });
  }
};

// A seat at level l speaks in step depth - l, as its children's messages
// arrive.
struct BulkUp : Bulk {
  MergeMessages merge;

  void Step(auto& node, const Place& place, std::span<const uint64_t> own,
            List<uint64_t> at_root, Flag holder) const {
    Items items;
    Receive<kFromChildren>(node, place, items);
    NextAlarm alarm(node.step());
    ForEachParcel(own, [&](uint32_t seat, Payload message) {
      if (alarm.During(bounds.depth - place.seats[seat].level, 1))
        items.Add(seat, message);
    });
    alarm.Set(node);

    const auto merged = [&](std::span<Item> same_seat) {
      auto& messages = Scratch<std::vector<Payload>, BulkUp>();
      for (const Item& item : same_seat) messages.push_back(items.Of(item));
      BitWriter& writer = Scratch<BitWriter, BulkUp>();
      merge(messages, writer);
      node.Require(!writer.misfit() && writer.bits() <= longest,
                   "merges messages into one that does not fit");
      return writer.payload();
    };
    std::span<Item> rest = items.Sorted();
    SendToParents(node, place, shared(), rest,
                  [&](std::span<Item> same_seat, BitWriter& writer) {
                    Write(merged(same_seat), writer);
                  });
    while (!rest.empty()) {
      const uint32_t seat = rest[0].seat;
      const size_t count =
          std::count_if(rest.begin(), rest.end(),
                        [&](const Item& item) { return item.seat == seat; });
      if (seat >= place.first_root()) {
        AddParcel(at_root, seat, merged(rest.first(count)));
        holder = true;
      }
      rest = rest.subspan(count);
    }
  }
};

}  // namespace

void SendDown(Network& net, std::string_view name, const Forest& forest,
              uint64_t max_bits, const Parcels& at_roots, Parcels& received) {
  net.Run(name, BulkDown{{forest.bounds(), max_bits}},
          {.budget = forest.bounds().depth,
           .fragment = true,
           .starters = &at_roots.holders},
          forest, at_roots.lists, received.lists, received.holders);
}

void MergeUp(Network& net, std::string_view name, const Forest& forest,
             uint64_t max_bits, const Parcels& own, MergeMessages merge,
             Parcels& at_roots) {
  net.Run(name, BulkUp{{forest.bounds(), max_bits}, merge},
          {.budget = forest.bounds().depth,
           .fragment = true,
           .starters = &own.holders},
          forest, own.lists, at_roots.lists, at_roots.holders);
}

Rounds BulkRounds(const Knowledge& known, const Forest::Bounds& bounds,
                  uint64_t max_bits) {
  return Rounds(bounds.depth) *
         known.RoundsFor(Bulk{bounds, max_bits}.max_bits(known));
}

}  // namespace lockstep
