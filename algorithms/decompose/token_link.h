// The only two communication steps that the decomposition needs. In one step
// either all nodes shout or all reply.
//
//   Shout: records to all neighbours. A receiver needs only those with the
//          `most` smallest tokens, once each, and a handle on the way back.
//   Reply: each record along such a handle. A receiver needs only the sum of
//          the values for each token.
//
// On a plain network the handle is a port. On a ball graph, whose carrier
// merges records on their way, a node has a single port and the handle is a
// field.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include <lockstep/engine/model/message.h>

namespace lockstep {

struct TokenRecord {
  NodeId token;
  int64_t value;
  uint64_t via;
};

// Calls visit(via, records) for each handle among the records.
void ForEachHandle(std::span<TokenRecord> records, const auto& visit) {
  while (!records.empty()) {
    const uint64_t via = records[0].via;
    const size_t count = std::partition(records.begin(), records.end(),
                                        [via](const TokenRecord& record) {
                                          return record.via == via;
                                        }) -
                         records.begin();
    visit(via, records.first(count));
    records = records.subspan(count);
  }
}

struct TokenWire {
  uint32_t most;
  uint32_t token_bits;
  uint32_t value_bits;  // Signed; 0 if there is no value.
  uint32_t via_bits;    // 0 on a plain network.

  // On a ball graph, a message starts with its direction and its value width.
  static constexpr uint32_t kHeaderBits = 8;
  bool merged() const { return via_bits != 0; }
  uint64_t max_bits() const {
    return (merged() ? kHeaderBits : 0) +
           uint64_t{most} * (token_bits + value_bits + via_bits);
  }

  BitWriter& Write(BitWriter& writer, bool reply,
                   std::span<const TokenRecord> records) const {
    if (merged()) writer.Put(2 * value_bits + (reply ? 1 : 0), kHeaderBits);
    for (const TokenRecord& record : records) {
      writer.Put(record.token, token_bits)
          .Put(internal::ToWire(record.value), value_bits);
      if (merged()) writer.Put(record.via, via_bits);
    }
    return writer;
  }

  // Calls visit(record) for each. Returns whether the header marks a reply.
  template <class Visit>
  bool Read(Payload payload, Port port, const Visit& visit) const {
    BitReader reader(payload);
    const bool reply = merged() && reader.Get(kHeaderBits) % 2 != 0;
    while (!reader.done()) {
      TokenRecord record = {static_cast<NodeId>(reader.Get(token_bits)), 0,
                            port};
      internal::FromWire(reader.Get(value_bits), record.value);
      if (merged()) record.via = reader.Get(via_bits);
      visit(record);
    }
    return reply;
  }

  void Hear(auto& node, const auto& visit) const {
    for (const auto [port, payload] : node.inbox()) Read(payload, port, visit);
  }

  void Shout(auto& node, std::span<const TokenRecord> records) const {
    if (!records.empty()) node.Broadcast(Write(node.Compose(), false, records));
  }

  void Reply(auto& node, std::span<TokenRecord> records) const {
    if (records.empty()) return;
    if (merged()) return node.Broadcast(Write(node.Compose(), true, records));
    ForEachHandle(
        records, [&](uint64_t via, std::span<const TokenRecord> same) {
          node.Send(static_cast<Port>(via), Write(node.Compose(), true, same));
        });
  }
};

}  // namespace lockstep
