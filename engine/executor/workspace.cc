#include <algorithm>

#include <absl/strings/str_cat.h>

#include <lockstep/engine/executor/workspace.h>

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

void Workspace::AddAlarm(uint64_t step, Block block, uint64_t nodes) {
  Alarm& alarm = alarms.emplace_back();
  alarm.step = step;
  alarm.block = block;
  alarm.nodes = nodes;
}

void Workspace::KeepNote(Block block, uint64_t output, uint64_t drew,
                         uint64_t halting) {
  notes.push_back({block, output, drew, halting});
}

void Workspace::KeepDecided(Block block, uint64_t nodes) {
  if (nodes != 0) notes.push_back({.block = block, .decided = nodes});
}

void Workspace::AddNap(NodeIndex node, uint64_t until) {
  naps.push_back({node, until});
}

void Workspace::Shrink(size_t most_bytes) {
  if (letters.capacity_bytes() > most_bytes) letters = {};
  scratch.Shrink(most_bytes);
  for (BumpStorage& side : payloads) {
    if (side.capacity_bytes() > most_bytes) side = {};
  }
  if (alarms.capacity() * sizeof(Alarm) > most_bytes) {
    alarms = CountedVector<Alarm>();
  }
}

void Workspace::CheckRepeats(size_t count, size_t message_size,
                             std::span<const NodeIndex> neighbors) {
  receivers.clear();
  const size_t first = letters.size(message_size) - count;
  for (size_t i = first; i < first + count; ++i) {
    receivers.push_back(letters.At(i, message_size).receiver);
  }
  std::ranges::sort(receivers);
  const auto twice = std::ranges::adjacent_find(receivers);
  if (twice == receivers.end()) return;
  violation.ReportRepeat(
      letters.At(first, message_size).sender,
      static_cast<Port>(std::ranges::lower_bound(neighbors, *twice) -
                        neighbors.begin()));
}

}  // namespace lockstep::internal
