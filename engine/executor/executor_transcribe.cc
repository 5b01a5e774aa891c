// Reads a step's messages back from the arena, for Supervision::on_message.
#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/executor/executor.h>

namespace lockstep::internal {
namespace {

struct Stored {
  NodeIndex from;
  NodeIndex to;  // kNoNode for a broadcast.
  const std::byte* message;
};

std::string FieldsText(Payload payload, const FieldLayout& layout) {
  BitReader reader(payload);
  std::string text;
  for (size_t i = 0; i < layout.count; ++i) {
    const uint64_t wire = reader.Get(layout.widths[i]);
    int64_t number = 0;
    FromWire(wire, number);
    absl::StrAppend(
        &text, i == 0 ? "" : " ",
        layout.is_signed[i] ? absl::StrCat(number) : absl::StrCat(wire));
  }
  return text;
}

// Some bits of a payload as one number, whose lowest bit is the first.
std::string HexText(Payload payload, uint64_t offset, uint64_t bits) {
  BitReader reader(payload);
  reader.Skip(offset);
  std::string digits;
  for (; bits > 0; bits -= std::min<uint64_t>(bits, 4)) {
    digits += "0123456789abcdef"[reader.Get(std::min<uint64_t>(bits, 4))];
  }
  std::reverse(digits.begin(), digits.end());
  return "0x" + digits;
}

}  // namespace

void Executor::Transcribe(const ErasedProgram& program) {
  const size_t slot_size = program.delivery.slot_size;
  CountedVector<Stored> sent;
  for (const Block block : arena_.fresh_broadcasters()) {
    for (uint64_t rest = view_.broadcasting[block]; rest != 0;
         rest &= rest - 1) {
      const NodeIndex node = 64 * block + LowestBit(rest);
      sent.push_back({node, kNoNode, view_.slots + node * slot_size});
    }
  }
  for (Workspace& workspace : used_workspaces()) {
    LetterLog& log = workspace.letters;
    for (size_t i = 0; i < log.size(slot_size); ++i) {
      const Letter& letter = log.At(i, slot_size);
      sent.push_back({letter.sender, letter.receiver, letter.message()});
    }
  }
  std::sort(sent.begin(), sent.end(), [](const Stored& a, const Stored& b) {
    return std::tie(a.from, a.to) < std::tie(b.from, b.to);
  });

  for (uint64_t fragment = 0; !sent.empty(); ++fragment) {
    const uint64_t offset = fragment * rules_.bandwidth;
    size_t longer = 0;
    for (const Stored stored : sent) {
      const Payload payload =
          program.pack(stored.message, workspaces_[0].writer);
      const uint64_t bits = std::min(payload.bits - offset, rules_.bandwidth);
      const std::string value =
          program.delivery.flags() ? "1"
          : program.layout.count != 0 && bits == payload.bits
              ? FieldsText(payload, program.layout)
              : HexText(payload, offset, bits);
      for (const NodeIndex to : stored.to == kNoNode
                                    ? graph_.neighbors(stored.from)
                                    : std::span(&stored.to, 1)) {
        ledger_.supervision().on_message({ledger_.now() + fragment,
                                          ledger_.path(), stored.from, to, bits,
                                          value});
      }
      if (offset + bits < payload.bits) sent[longer++] = stored;
    }
    sent.resize(longer);
  }
}

}  // namespace lockstep::internal
