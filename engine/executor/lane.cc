#include <algorithm>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/executor/lane.h>

namespace lockstep::internal {
namespace {

std::string MisfitText(uint64_t value, uint64_t width) {
  return absl::StrCat("puts the value ", value, " in a field of ", width,
                      " bits");
}

}  // namespace

void Violation::Report(NodeIndex node, std::string_view what) {
  if (node >= node_) return;
  node_ = node;
  what_ = what;
}

void Violation::ReportSize(NodeIndex node, const SendRules& rules,
                           uint64_t bits) {
  if (rules.closed) {
    Report(node, "sends after the phase's budget is used up");
  } else if (bits > rules.max_bits) {
    Report(node, absl::StrCat("sends a message of ", bits,
                              " bits, but the program declares at most ",
                              rules.max_bits));
  } else if (bits > rules.limit) {
    Report(node, absl::StrCat("sends a message of ", bits,
                              " bits, but the bandwidth is ", rules.bandwidth));
  }
}

void Violation::ReportRecord(NodeIndex node, const SendRules& rules,
                             std::span<const uint64_t> values,
                             std::span<const uint32_t> widths) {
  if (node >= node_) return;
  ReportSize(node, rules, rules.max_bits);
  for (size_t i = 0; i < values.size(); ++i) {
    if ((values[i] & ~LowBits(widths[i])) != 0) {
      Report(node, absl::StrCat(MisfitText(values[i], widths[i]), " (field ",
                                i + 1, ")"));
    }
  }
  Report(node, "sends the value that its reduction keeps for silence");
}

void Violation::ReportPayload(NodeIndex node, const SendRules& rules,
                              const BitWriter& writer) {
  if (node >= node_) return;
  ReportSize(node, rules, writer.bits());
  if (const auto& misfit = writer.misfit()) {
    Report(node, MisfitText(misfit->value, misfit->width));
  }
  Report(node, "sends an empty payload");
}

void Violation::ReportRepeat(NodeIndex node, Port port) {
  Report(node, absl::StrCat("sends twice on port ", port));
}

void Violation::ReportNoSuchPort(NodeIndex node, Port port, uint32_t degree) {
  Report(node, absl::StrCat("sends on port ", port, ", but has only ", degree,
                            " ports"));
}

void Lane::AddAlarm(Alarm alarm) { alarms.push_back(alarm); }

void Lane::KeepNote(BlockNote note) { notes.push_back(note); }

void Lane::Shrink() {
  for (size_t side = 0; side < 2; ++side) {
    if (letters[side].capacity_bytes() > size_t{64} << 20) letters[side] = {};
    if (payloads[side].is_large()) payloads[side] = {};
  }
}

void Lane::OpenLetters(const Letter* first) {
  inbox.clear();
  for (; first != nullptr; first = first->next) inbox.push_back(first);
  if (inbox.size() < 2) return;
  // A chain runs from the last letter linked to the first, which is often
  // exactly backwards.
  std::reverse(inbox.begin(), inbox.end());
  const auto by_sender = [](const Letter* a, const Letter* b) {
    return a->sender < b->sender;
  };
  if (!std::is_sorted(inbox.begin(), inbox.end(), by_sender)) {
    std::sort(inbox.begin(), inbox.end(), by_sender);
  }
}

void Lane::CheckRepeats(size_t side, size_t first, size_t message_size,
                        std::span<const NodeIndex> neighbors) {
  LetterLog& log = letters[side];
  inbox.clear();
  for (size_t i = first; i < log.size(); ++i) {
    inbox.push_back(&log.At(i, message_size));
  }
  std::sort(inbox.begin(), inbox.end(), [](const Letter* a, const Letter* b) {
    return a->receiver < b->receiver;
  });
  for (size_t i = 1; i < inbox.size(); ++i) {
    if (inbox[i]->receiver != inbox[i - 1]->receiver) continue;
    const auto port = std::lower_bound(neighbors.begin(), neighbors.end(),
                                       inbox[i]->receiver);
    return violation.ReportRepeat(inbox[i]->sender,
                                  static_cast<Port>(port - neighbors.begin()));
  }
}

}  // namespace lockstep::internal
